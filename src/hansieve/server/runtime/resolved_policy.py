"""Works out what a policy means for one tenant: which rules must be compiled, and how they become its sieve.

A policy names lists, but which layers of them apply depends on who calls. The shared layers are compiled by
themselves, once for all tenants. A tenant's own layers are compiled apart, and laid over them.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Self

from ...classifier.public import Classifier
from ...contacts import CATEGORY as CONTACT_CATEGORY
from ...rules import Action, Profile, Rule
from ...sieve import Sieve
from ..storage.policy import Policy
from ..storage.schema import SHARED
from .catalog import Catalog, TenantAndName
from .grounds import PolicyRules

_Layers = tuple[TenantAndName, ...]  # of one list, the shared one first


@dataclass(frozen=True, slots=True)
class Recipe:
    """What one sieve is compiled from: the allowed phrases of the owner's layers, and all rules for their words.

    All rules, since a tenant's word replaces the shared rules for it in the same list, but not those in another.
    """

    owner: str
    lists: tuple[_Layers, ...]
    profile: Profile
    max_gap: int

    @property
    def layers(self) -> list[TenantAndName]:
        return [owned for layers in self.lists for owned in layers]

    @property
    def own_layers(self) -> list[TenantAndName]:
        return [owned for owned in self.layers if owned[0] == self.owner]

    def size(self, catalog: Catalog) -> int:
        layers = map(catalog.layer, self.own_layers)
        return sum(len(layer.rules) + len(layer.phrases) for layer in layers)

    def phrases(self, catalog: Catalog) -> list[str]:
        return [phrase for owned in self.own_layers for phrase in catalog.layer(owned).phrases]

    def own_words(self, catalog: Catalog, among: set[str]) -> set[str]:
        return set[str]().union(*(catalog.layer(owned).rules.keys() & among for owned in self.own_layers))

    def rules(self, catalog: Catalog, words: Iterable[str]) -> Iterator[Rule]:
        lists = [[catalog.layer(owned).rules for owned in reversed(layers)] for layers in self.lists]
        for word in words:
            for layers in lists:
                for listed in layers:
                    if word in listed:
                        yield from listed[word]
                        break

    def build(self, catalog: Catalog) -> Sieve:
        words = dict.fromkeys(word for owned in self.own_layers for word in catalog.layer(owned).rules)
        return Sieve(
            self.rules(catalog, words),
            profile=self.profile,
            max_gap=self.max_gap,
            allow=self.phrases(catalog),
        )


@dataclass(frozen=True, slots=True)
class ResolvedPolicy:
    policy: Policy
    classifier: Classifier | None
    shared: Recipe
    own: Recipe

    @classmethod
    def of(cls, catalog: Catalog, tenant: str, policy_name: str) -> Self | None:
        """None if the tenant has no such policy."""
        policy = catalog.policy(tenant, policy_name)
        if policy is None:
            return None
        lists = tuple(_layers(catalog, tenant, policy, name) for name in sorted(policy.lists))
        shared_lists = tuple(
            (lowest,) for lowest, *_ in lists if lowest[0] == SHARED and lowest in catalog.layers
        )
        own = Recipe(tenant, lists, policy.profile, policy.max_gap)
        if tenant == SHARED or not own.size(catalog):
            own = Recipe(SHARED, (), policy.profile, policy.max_gap)
        shared = Recipe(SHARED, shared_lists, policy.profile, policy.max_gap)
        return cls(policy, catalog.classifier(policy), shared, own)

    def rules(self, catalog: Catalog) -> PolicyRules:
        lists = self.own.lists or self.shared.lists
        layers = [[(owned, catalog.layer(owned).rules) for owned in reversed(each)] for each in lists]
        return PolicyRules(layers, self.policy.actions)

    def sieve(self, shared: Sieve, own: Sieve) -> Sieve:
        """The tenant's sieve, given those of the two recipes. It compiles nothing."""
        policy, actions = self.policy, self.policy.actions
        for_contacts = actions.get(CONTACT_CATEGORY, Action.MASK)
        with_options = own.copy(
            detect={name: actions.get(name, for_contacts) for name in policy.detect},
            min_confidence=policy.min_confidence,
            skip_disguises=policy.skip_disguises,
            classifier=self.classifier,
        )
        return with_options.over(shared, actions=actions)


def _layers(catalog: Catalog, tenant: str, policy: Policy, name: str) -> _Layers:
    """A private list has nothing to do with a shared one of its name, so a policy means its owner's."""
    if tenant == SHARED or (tenant, name) in catalog.private_lists:
        return ((policy.tenant, name),)
    return (SHARED, name), (tenant, name)
