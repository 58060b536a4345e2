"""Switches a word off or on in all the lists that a tenant has or can use, in one step.

Off, the word's rules in each list give way to one bare `pass` rule in the tenant's own layer. It has no category, so no
policy's `actions` can turn it on. A rule that has the word as an alias only loses that alias.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import Connection, select

from ...curation.bare_words import switched_off
from ...rules import DEFAULT_SETTINGS, Action, Rule, check_entry
from ..errors import ApiError
from . import rows
from .database import Database
from .joint_edits import record_together
from .journal import Edit, editing
from .keys import Key
from .layers import ListPart, is_private, layer_to_add_to, rewrite
from .policies import in_force
from .schema import SHARED, lists
from .state import load_rules
from .switch_history import ListAndWord, SetAside, are_alike, noting_switch, set_aside
from .versions import version_of


class WordInList(NamedTuple):
    """One word's rules in the list `name`: the tenant's own, and the shared ones that those replace."""

    name: str
    word: str
    own: list[Rule]
    shared: list[Rule]

    @property
    def rules(self) -> list[Rule]:
        return self.own or self.shared


class SwitchPlan(NamedTuple):
    changes: list[tuple[WordInList, WordInList]]  # before and after
    policies: list[str]  # those whose `actions` turn one of these `pass` rules on

    @property
    def version(self) -> str:
        return version_of([[repr(each) for each in change] for change in self.changes])


def switch(
    database: Database, key: Key, word: str, *, on: bool, preview: bool, expected: str | None
) -> tuple[SwitchPlan, int | None]:
    """What changes, and the edit's id. `expected` is the version that the plan must have."""
    check_entry(word)
    with database.read() as connection:  # it reads every rule, so other edits do not wait for it
        words = _words_spelled(connection, key.tenant, word)
    with database.read() if preview else editing(database) as connection:
        plan = _plan(connection, key.tenant, word, words, on)
        if expected not in (None, plan.version):
            message = f"the rules for {word!r} were changed since that preview; preview it again"
            raise ApiError(409, "conflict", message, cause="switch-stale", word=word)
        if preview:
            return plan, None
        parts = [noting_switch(edit, word) for edit in _written(connection, key.tenant, plan)]
        return plan, record_together(connection, key, "switch_on" if on else "switch_off", parts)


def _plan(connection: Connection, tenant: str, word: str, words: set[str], on: bool) -> SwitchPlan:
    if on:
        own, shared = (set_aside(connection, owner, word) for owner in (tenant, SHARED))
        found = list(_listed(connection, tenant, words | {listed for _, listed in own}))
        wanted = _switched_on(found, word, own, shared)
    else:
        _refuse_if_out_of_reach(connection, tenant, word, words)
        found = list(_listed(connection, tenant, words))
        wanted = [_without(each.rules, word) for each in found]
    changes = [
        (each, each._replace(own=list(dict.fromkeys(rules))))
        for each, rules in zip(found, wanted, strict=True)
        if set(rules or each.shared) != set(each.rules)
    ]
    passing = [(old.name, rule) for old, _ in changes for rule in old.rules if rule.action is Action.PASS]
    policies = [
        policy.name
        for policy in in_force(connection, tenant)
        if any(
            name in policy.lists and policy.actions.get(rule.category or "", Action.PASS) is not Action.PASS
            for name, rule in passing
        )
    ]
    return SwitchPlan(changes, policies)


def _can_hit(rule: Rule) -> bool:
    return rule.action is not Action.PASS or rule.category is not None


def _without(rules: list[Rule], word: str) -> list[Rule]:
    """One word's rules, changed so that they find `word` no more."""
    if not any(map(_can_hit, rules)):
        return rules
    if are_alike(rules[0].word, word):
        return [Rule(rules[0].word, action=Action.PASS)]
    return [
        replace(rule, aliases=tuple(alias for alias in rule.aliases if not are_alike(alias, word)))
        for rule in rules
    ]


def _switched_on(
    found: list[WordInList],
    word: str,
    own: Mapping[ListAndWord, SetAside],
    shared: Mapping[ListAndWord, SetAside],
) -> list[list[Rule]]:
    """The own layer's rules for each. What was `pass` before the switch stays so, unless nothing else comes back."""
    is_back = any(are_alike(each.word, word) for each in found if (each.name, each.word) in own)
    wanted = []
    for each in found:
        aside = own.get((each.name, each.word))
        # The shared rules cannot come back if they have been switched off or deleted meanwhile.
        if aside and set(each.own) == set(aside.after) and (aside.before or any(map(_can_hit, each.shared))):
            wanted.append(aside.before)
        elif not are_alike(each.word, word):
            wanted.append(_with_aliases(each.rules, aside.before or each.shared, word) if aside else each.own)
        elif aside or not is_back:
            wanted.append(_woken(each, shared.get((each.name, each.word))))
        else:
            wanted.append(each.own)
    return wanted


def _with_aliases(rules: list[Rule], earlier: list[Rule], word: str) -> list[Rule]:
    """Rules that were edited while the word was off keep those edits."""
    lost = [alias for rule in earlier for alias in rule.aliases if are_alike(alias, word)]
    return [replace(rule, aliases=(*rule.aliases, *lost)) if _can_hit(rule) else rule for rule in rules]


def _woken(listed: WordInList, by_shared: SetAside | None) -> list[Rule]:
    """For `pass` rules that the tenant's switch did not make. The shared rules, as they are or were, are the guide."""
    guide = by_shared.before if by_shared and set(listed.shared) == set(by_shared.after) else listed.shared
    actions = [rule.action for rule in guide if rule.action is not Action.PASS]
    if actions and listed.rules == [Rule(listed.word, action=Action.PASS)]:
        return [] if guide is listed.shared else guide
    action = max(actions, default=DEFAULT_SETTINGS.action)
    return [replace(rule, action=action) if rule.action is Action.PASS else rule for rule in listed.rules]


def _words_spelled(connection: Connection, tenant: str, word: str) -> set[str]:
    """The listed words that may be this one, or have it as an alias."""
    ids = connection.scalars(select(lists.c.id).where(lists.c.tenant.in_((tenant, SHARED)))).all()
    entries = (entry for list_id in ids for entry in rows.each_spelling(connection, list_id))
    return {listed for _, listed in switched_off([word], entries)}


def _listed(connection: Connection, tenant: str, words: Collection[str]) -> Iterator[WordInList]:
    names = connection.scalars(select(lists.c.name).where(lists.c.tenant.in_((tenant, SHARED))))
    for name in sorted(set(names)):
        is_layered = tenant != SHARED and not is_private(connection, tenant, name)
        own = _rules_by_word(connection, tenant, name, words)
        shared = _rules_by_word(connection, SHARED, name, words) if is_layered else {}
        for word in sorted(own | shared):
            yield WordInList(name, word, own.get(word, []), shared.get(word, []))


def _rules_by_word(
    connection: Connection, owner: str, name: str, words: Collection[str]
) -> dict[str, list[Rule]]:
    found: dict[str, list[Rule]] = {}
    if list_id := rows.find_list(connection, owner, name):
        for rule in load_rules(connection, list_id, words):
            found.setdefault(rule.word, []).append(rule)
    return found


def _refuse_if_out_of_reach(connection: Connection, tenant: str, word: str, words: Collection[str]) -> None:
    """A tenant can have no layer over a shared list while it has a private list of that name."""
    named = {
        name: policy.name
        for policy in in_force(connection, tenant)
        if policy.tenant == SHARED
        for name in policy.lists
    }
    for name, policy in named.items():
        if tenant == SHARED or not is_private(connection, tenant, name):
            continue
        if any(
            _without(each, word) != each for each in _rules_by_word(connection, SHARED, name, words).values()
        ):
            message = (
                f"the shared policy {policy!r} finds {word!r} by the shared list {name!r}, which you cannot edit "
                "while you have a private list of that name; delete yours, or save your own policy of that name"
            )
            raise ApiError(
                409, "conflict", message, cause="switch-out-of-reach", word=word, policy=policy, list=name
            )


def _written(connection: Connection, tenant: str, plan: SwitchPlan) -> Iterator[Edit]:
    by_list: dict[str, list[WordInList]] = {}
    for _, new in plan.changes:
        by_list.setdefault(new.name, []).append(new)
    for name, changed in by_list.items():
        list_id = layer_to_add_to(connection, tenant, name)
        old = rows.read_rules(connection, list_id, [each.word for each in changed])
        packed = [rows.pack(rule) for each in changed for rule in each.own]
        yield rewrite(connection, list_id, name, old, ListPart(packed))
