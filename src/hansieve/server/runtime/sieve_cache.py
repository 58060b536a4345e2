"""Keeps a compiled sieve for each tenant and policy in use, and brings them all to each new catalog.

After a small edit it patches a copy of a sieve, which is far quicker than compiling it again. Readers take no lock.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from threading import Lock
from time import monotonic

from ...sieve import Sieve
from .catalog import Catalog, TenantAndName
from .checker import Checker
from .resolved_policy import ResolvedPolicy

# Past this many rules in all, the sieves that have been idle longest are dropped, and built again on demand.
CACHED_RULES = 2_000_000
_EMPTY_SIEVE = 1_000  # the memory of a sieve without rules, counted in rules
_FEW_WORDS = 1_000  # up to this many changed words, a sieve is patched


@dataclass(slots=True)
class _Built:
    resolved: ResolvedPolicy
    sieve: Sieve
    last_used: float


class SieveCache:
    def __init__(self) -> None:
        self.catalog = Catalog()
        # By tenant and policy name. It is replaced whole and never changed, so readers need no lock.
        self._by_caller: dict[TenantAndName, _Built] = {}
        self._lock = Lock()

    def ready(self, tenant: str, policy_name: str) -> Checker | None:
        """The sieve, if it is built. Never waits."""
        built = self._by_caller.get((tenant, policy_name))
        if built is None:
            return None
        built.last_used = monotonic()
        return self._checker(built, tenant, policy_name)

    def _checker(self, built: _Built, tenant: str, policy_name: str) -> Checker | None:
        policy = self.catalog.policy(tenant, policy_name)
        return Checker(policy, built.sieve) if policy else None

    def build(self, tenant: str, policy_name: str) -> Checker | None:
        """The sieve, which is built only if no equal one exists. None if there is no such policy."""
        with self._lock:
            resolved = ResolvedPolicy.of(self.catalog, tenant, policy_name)
            if resolved is None:
                return None
            built = self._by_resolved_policy().get(resolved)
            if built is None:
                built = _Built(resolved, resolved.build(self.catalog), 0)
            built.last_used = monotonic()
            self._publish(self.catalog, self._by_caller | {(tenant, policy_name): built})
            return self._checker(built, tenant, policy_name)

    def follow(self, catalog: Catalog) -> None:
        """Brings every sieve to this catalog. Each goes on checking until its successor is ready."""
        with self._lock:
            changed_words = cache(lambda owned: catalog.layer(owned).words_unlike(self.catalog.layer(owned)))
            before = self._by_resolved_policy()
            after: dict[ResolvedPolicy, _Built] = {}
            by_caller = {}
            for caller, old in self._by_caller.items():
                if resolved := ResolvedPolicy.of(catalog, *caller):
                    if resolved not in after:
                        source = before.get(resolved, old)
                        sieve = self._edited(source, resolved, catalog, changed_words)
                        after[resolved] = _Built(resolved, sieve or resolved.build(catalog), source.last_used)
                    by_caller[caller] = after[resolved]
            self._publish(catalog, by_caller)

    def _edited(
        self,
        source: _Built,
        resolved: ResolvedPolicy,
        catalog: Catalog,
        changed_words: Callable[[TenantAndName], set[str]],
    ) -> Sieve | None:
        """A patched copy of the source's sieve, or None if more differs than allowed phrases and a few words."""
        if not resolved.is_like(source.resolved):
            return None
        # The layers of both, since a tenant's layer comes with its first entry and goes with its last.
        words = set[str]().union(*map(changed_words, {*resolved.layers, *source.resolved.layers}))
        if len(words) > _FEW_WORDS:
            return None
        phrases = resolved.phrases(catalog)
        # Given again, each phrase would be checked again, for every sieve and on every edit.
        is_same = phrases == source.resolved.phrases(self.catalog)
        sieve = source.sieve.copy() if is_same else source.sieve.copy(allow=phrases)
        # From every list, since `add` replaces all of a word's rules.
        if rules := list(resolved.rules(catalog, sorted(words))):
            sieve.add(rules)
        if gone := words - {rule.word for rule in rules}:
            sieve.remove(gone)
        return sieve

    def _by_resolved_policy(self) -> dict[ResolvedPolicy, _Built]:
        return {built.resolved: built for built in self._by_caller.values()}

    def _publish(self, catalog: Catalog, by_caller: dict[TenantAndName, _Built]) -> None:
        """Shows readers the new sieves and catalog, without the least recently used sieves that do not fit."""
        kept: set[int] = set()
        room = CACHED_RULES
        for built in sorted(by_caller.values(), key=lambda built: -built.last_used):
            if id(built) not in kept:
                room -= _EMPTY_SIEVE + sum(len(catalog.layer(owned).rules) for owned in built.resolved.layers)
                if room < 0 and kept:
                    break
                kept.add(id(built))
        self._by_caller = {caller: built for caller, built in by_caller.items() if id(built) in kept}
        self.catalog = catalog
