"""Sets a job's proposals against the lists as they are now: which are still open, and the edit that applies those."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Any, Literal, NamedTuple

from sqlalchemy import Connection

from ..errors import ApiError
from . import proposals, rows
from .browsing import all_fields
from .database import Database
from .journal import Kind, editing, record
from .keys import Key
from .layers import ListPart, layer_ids, layer_to_add_to, rewrite
from .policies import find_policy
from .policy_lists import lists_to_add_to
from .proposals import SWITCHED_OFF, Choice, PackedByWord, StoredProposal, by_word, rules_in_force
from .rows import PackedRule
from .versions import version_of

ProposalState = Literal["open", "applied", "stale", "dismissed"]

_USUAL_LIST = "custom"


class _Judged(NamedTuple):
    proposal: StoredProposal
    state: ProposalState
    changed: PackedByWord  # if it is open, the own layer's new rules for each word that changes


def page_of_proposals(
    database: Database, tenant: str, job_id: int, choice: Choice, *, offset: int, limit: int
) -> dict[str, Any]:
    with database.read() as connection:
        job = proposals.job_with_proposals(connection, tenant, job_id)
        found = proposals.find(connection, job, choice, offset, limit)
        judged = _judged(connection, job, found, _lists_of(connection, job))
        total = proposals.count(connection, job, choice)
    items = [
        {"id": row.id, "reason": row.reason, "state": state, "old": _shown(row.old), "new": _shown(row.new)}
        | row.evidence
        for row, state, _ in judged
    ]
    return {"items": items, "total": total}


def apply(
    database: Database,
    key: Key,
    job_id: int,
    choice: Choice,
    name: str | None,
    is_preview: bool,
    expected: str | None,
) -> dict[str, Any]:
    """Makes the chosen proposals that are open, in one edit of the list `name`, or else of the usual one."""
    with database.read() as connection:
        job = proposals.job_with_proposals(connection, key.tenant, job_id)
        found = proposals.find(connection, job, choice)
        lists = _lists_of(connection, job)
        name = _list_to_edit(job, lists, name)
        proposals.layers_in_force(connection, key.tenant, name)  # refuses an unknown list
        lists = list(dict.fromkeys([name, *lists]))
        if is_preview:
            judged = _judged(connection, job, found, lists)
            return _outcome(judged, name, None) | {"version": _version(judged, name)}
    with editing(database) as connection:
        own = layer_to_add_to(connection, key.tenant, name)
        judged = _judged(connection, job, found, lists)
        if expected not in (None, _version(judged, name)):
            message = "other proposals are open than in that preview; preview them again"
            raise ApiError(409, "conflict", message, cause="job-preview-outdated")
        changed = {word: rules for each in judged for word, rules in each.changed.items()}
        replaced = rows.read_rules(connection, own, changed)
        new = ListPart([rule for rules in changed.values() for rule in rules])
        kind: Kind = "apply_suggestions" if job["kind"] == "suggest" else "apply_tuning"
        edit = record(connection, key.tenant, key.id, kind, rewrite(connection, own, name, replaced, new))
        if edit is None:
            connection.rollback()  # or an empty layer would be left behind
    return _outcome(judged, name, edit)


def _version(judged: Sequence[_Judged], name: str) -> str:
    return version_of(name, [each.proposal.id for each in judged if each.state == "open"])


def _outcome(judged: Sequence[_Judged], name: str, edit: int | None) -> dict[str, Any]:
    reasons = Counter(each.proposal.reason for each in judged if each.state == "open")
    skipped = [each.proposal.id for each in judged if each.state in ("stale", "dismissed")]
    return {"edit": edit, "list": name, "applied": reasons.total(), "reasons": reasons, "skipped": skipped}


def _lists_of(connection: Connection, job: dict[str, Any]) -> list[str]:
    """The list that was tuned, or those through which suggested words would reach their policy."""
    if job["kind"] == "tune":
        return [job["target"]]
    policy = find_policy(connection, job["tenant"], job["target"])
    return lists_to_add_to(connection, job["tenant"], policy) if policy else [_USUAL_LIST]


def _list_to_edit(job: dict[str, Any], lists: Sequence[str], name: str | None) -> str:
    target = job["target"]
    if job["kind"] == "tune" and name not in (None, target):
        message = f"job {job['id']} tuned the list {target!r}, not {name!r}"
        raise ApiError(422, "invalid_request", message, cause="job-other-list", name=target)
    if not (name or lists):
        message = f"the policy {target!r} has no list that you can add to; name one"
        raise ApiError(409, "conflict", message, cause="job-policy-without-list", name=target)
    return name or (_USUAL_LIST if _USUAL_LIST in lists else lists[-1])


def _judged(
    connection: Connection, job: dict[str, Any], found: Sequence[StoredProposal], lists: Sequence[str]
) -> list[_Judged]:
    """Where several of the lists have a word, the first counts."""
    words = {word for row in found for word, _ in (*row.old, *row.new)}
    in_force: PackedByWord = {}
    shared: set[str] = set()  # the words that the tenant cannot delete
    for name in reversed(lists):
        own = rows.find_list(connection, job["tenant"], name)
        for layer in reversed(layer_ids(connection, job["tenant"], name)):
            in_force |= (rules := rules_in_force(connection, [layer], words))
            if layer != own:
                shared.update(rules)
    return [_judge(row, in_force, shared) for row in found]


def _judge(row: StoredProposal, in_force: PackedByWord, shared: Collection[str]) -> _Judged:
    if row.is_dismissed:
        return _Judged(row, "dismissed", {})
    old, new = by_word(row.old), by_word(row.new)
    # A tenant cannot delete a shared rule, but it can switch the word off.
    wanted = {word: new.get(word, [(word, SWITCHED_OFF)] if word in shared else []) for word in old | new}
    changed = {word: rules for word, rules in wanted.items() if not _are_same(in_force.get(word, ()), rules)}
    if not changed:
        return _Judged(row, "applied", {})
    if all(_are_same(in_force.get(word, ()), old.get(word, ())) for word in wanted):
        return _Judged(row, "open", changed)
    return _Judged(row, "stale", {})


def _are_same(rules: Iterable[PackedRule], others: Iterable[PackedRule]) -> bool:
    return set(rules) == set(others)


def _shown(rules: Iterable[PackedRule]) -> list[dict[str, Any]]:
    return [all_fields(rows.unpack(*rule)) for rule in rules]
