"""Keeps a checker for each tenant and policy in use, and brings them all to each new catalog.

Each recipe is compiled once, however many checkers use it. After a small edit a copy of its sieve is patched, which is
far quicker than compiling it again. Readers take no lock.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from threading import Lock
from time import monotonic

from ...sieve import Sieve
from .catalog import Catalog, TenantAndName
from .checker import Checker
from .resolved_policy import Recipe, ResolvedPolicy

# Past this many rules in all, the checkers that have been idle longest are dropped, and built again on demand.
CACHED_RULES = 2_000_000
_LEAST_SIEVE = 250  # the memory of a sieve of a few rules, counted in rules
_FEW_WORDS = 1_000  # up to this many changed words, a sieve is patched


@dataclass(frozen=True, slots=True, eq=False)
class _Compiled:
    recipe: Recipe
    sieve: Sieve
    size: int


@dataclass(slots=True)
class _Built:
    resolved: ResolvedPolicy
    sources: tuple[_Compiled, _Compiled]  # the shared one, and the tenant's own
    checker: Checker
    last_used: float


class SieveCache:
    def __init__(self) -> None:
        self.catalog = Catalog()
        # By tenant and policy name. It is replaced whole and never changed, so readers need no lock.
        self._by_caller: dict[TenantAndName, _Built] = {}
        self._by_recipe: dict[Recipe, _Compiled] = {}
        self._lock = Lock()

    def ready(self, tenant: str, policy_name: str) -> Checker | None:
        """The checker, if it is built. Never waits."""
        built = self._by_caller.get((tenant, policy_name))
        if built is None:
            return None
        built.last_used = monotonic()
        return built.checker

    def build(self, tenant: str, policy_name: str) -> Checker | None:
        """The checker, or None if there is no such policy."""
        with self._lock:
            if checker := self.ready(tenant, policy_name):
                return checker
            catalog = self.catalog
            resolved = ResolvedPolicy.of(catalog, tenant, policy_name)
            if resolved is None:
                return None
            shared, own = (
                self._by_recipe.get(recipe) or _compile(recipe, catalog)
                for recipe in (resolved.shared, resolved.own)
            )
            built = _assemble(catalog, resolved, shared, own, monotonic())
            self._publish(catalog, self._by_caller | {(tenant, policy_name): built})
            return built.checker

    def follow(self, catalog: Catalog) -> None:
        """Brings every checker to this catalog. Each goes on checking until its successor is ready."""
        with self._lock:
            changed_words = cache(lambda owned: catalog.layer(owned).words_unlike(self.catalog.layer(owned)))
            compiled = cache(lambda recipe: self._updated(recipe, catalog, changed_words))
            by_caller = {}
            for caller, old in self._by_caller.items():
                if resolved := ResolvedPolicy.of(catalog, *caller):
                    sources = compiled(resolved.shared), compiled(resolved.own)
                    is_same = (resolved, sources) == (old.resolved, old.sources)
                    by_caller[caller] = (
                        old if is_same else _assemble(catalog, resolved, *sources, old.last_used)
                    )
            self._publish(catalog, by_caller)

    def _updated(
        self, recipe: Recipe, catalog: Catalog, changed_words: Callable[[TenantAndName], set[str]]
    ) -> _Compiled:
        """The recipe's sieve at the new catalog: the same as before, a patched copy, or a new one."""
        old = self._by_recipe.get(recipe)
        if old is None:
            return _compile(recipe, catalog)
        listed, were_listed = set[str](), set[str]()
        for changed in filter(None, map(changed_words, recipe.layers)):
            listed |= recipe.own_words(catalog, changed)
            were_listed |= recipe.own_words(self.catalog, changed)
        if len(listed | were_listed) > _FEW_WORDS:
            return _compile(recipe, catalog)
        phrases = recipe.phrases(catalog)
        has_same_phrases = phrases == recipe.phrases(self.catalog)
        if has_same_phrases and not (listed or were_listed):
            return old
        sieve = old.sieve.copy() if has_same_phrases else old.sieve.copy(allow=phrases)
        if listed:
            sieve.add(recipe.rules(catalog, sorted(listed)))
        if gone := were_listed - listed:
            sieve.remove(gone)
        return _Compiled(recipe, sieve, recipe.size(catalog))

    def _publish(self, catalog: Catalog, by_caller: dict[TenantAndName, _Built]) -> None:
        """Shows readers the new checkers and catalog, without the least recently used checkers that do not fit."""
        kept: dict[TenantAndName, _Built] = {}
        sources: set[_Compiled] = set()
        room = CACHED_RULES
        for caller, built in sorted(by_caller.items(), key=lambda item: -item[1].last_used):
            size = sum(_LEAST_SIEVE + each.size for each in built.sources if each not in sources)
            if size <= max(room, 0) or not kept:
                room -= size
                sources.update(built.sources)
                kept[caller] = built
        self._by_recipe = {each.recipe: each for each in sources}
        self._by_caller, self.catalog = kept, catalog


def _compile(recipe: Recipe, catalog: Catalog) -> _Compiled:
    return _Compiled(recipe, recipe.build(catalog), recipe.size(catalog))


def _assemble(
    catalog: Catalog, resolved: ResolvedPolicy, shared: _Compiled, own: _Compiled, last_used: float
) -> _Built:
    checker = Checker(resolved.policy, resolved.sieve(shared.sieve, own.sieve), resolved.rules(catalog))
    return _Built(resolved, (shared, own), checker, last_used)
