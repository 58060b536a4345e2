"""Works out what a policy means for one tenant, and builds the sieve for that.

A policy names lists, but which layers of them apply depends on who calls. A resolved policy names the layers. It holds
no name of its own, so callers whose resolved policies are equal can share a sieve.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Any, Self

from ...contacts import CATEGORY as CONTACT_CATEGORY
from ...rules import Action, Profile, Rule
from ...sieve import Sieve
from ..storage.schema import SHARED
from .catalog import Catalog, RulesByWord, TenantAndName


@dataclass(frozen=True, slots=True)
class ResolvedPolicy:
    lists: tuple[tuple[TenantAndName, ...], ...]  # each list's layers, the shared one first
    profile: Profile
    detect: tuple[str, ...]
    actions: frozenset[tuple[str, Action]]  # by category
    options: tuple[tuple[str, Any], ...]

    @classmethod
    def of(cls, catalog: Catalog, tenant: str, policy_name: str) -> Self | None:
        """None if the tenant has no such policy."""
        policy = catalog.policy(tenant, policy_name)
        if policy is None:
            return None
        lists = tuple(_layers(catalog, policy.tenant, tenant, name) for name in policy.lists)
        options = {name: getattr(policy, name) for name in ("max_gap", "min_confidence", "skip_disguises")}
        options["classifier"] = catalog.classifier(policy)
        return cls(
            lists, policy.profile, policy.detect, frozenset(policy.actions.items()), (*options.items(),)
        )

    @property
    def layers(self) -> list[TenantAndName]:
        return [owned for layers in self.lists for owned in layers]

    def is_like(self, other: Self) -> bool:
        """Whether the two differ only in a tenant's layers, so that one's sieve can be edited into the other's."""
        return self._without_tenant() == other._without_tenant()

    def _without_tenant(self) -> Self:
        return replace(self, lists=tuple(layers[:1] for layers in self.lists))

    def phrases(self, catalog: Catalog) -> list[str]:
        return [phrase for owned in self.layers for phrase in catalog.layer(owned).phrases]

    def rules(self, catalog: Catalog, words: Collection[str] | None = None) -> Iterator[Rule]:
        """All the rules, or those for some words. In each list, a tenant's rules for a word replace the shared."""
        actions = dict(self.actions)
        for layers in self.lists:
            merged: RulesByWord = {}
            for owned in layers:
                listed = catalog.layer(owned).rules
                merged |= (
                    listed if words is None else {word: listed[word] for word in words if word in listed}
                )
            for rules in merged.values():
                for rule in rules:
                    yield _with_action(rule, actions)

    def build(self, catalog: Catalog) -> Sieve:
        actions = dict(self.actions)
        detect = {name: actions.get(name, actions.get(CONTACT_CATEGORY, Action.MASK)) for name in self.detect}
        return Sieve(
            self.rules(catalog),
            profile=self.profile,
            allow=self.phrases(catalog),
            detect=detect,
            **dict(self.options),
        )


def _layers(catalog: Catalog, owner: str, tenant: str, name: str) -> tuple[TenantAndName, ...]:
    """A list's layers for this tenant. An empty one of its own is left out, so that it can still share a sieve."""
    if (tenant, name) in catalog.private_lists:
        return ((owner, name),)
    own = catalog.layer((tenant, name))
    has_own = tenant != SHARED and (own.rules or own.phrases)
    return ((SHARED, name), (tenant, name)) if has_own else ((SHARED, name),)


def _with_action(rule: Rule, actions: dict[str, Action]) -> Rule:
    """The rule with the action that the policy gives its category, if it gives one."""
    action = rule.action if rule.category is None else actions.get(rule.category, rule.action)
    return rule if action is rule.action else replace(rule, action=action)
