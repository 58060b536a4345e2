"""Proposals are the changes to a list that tuning or suggesting found. This stores, pages and applies them."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, select

from ...rules import Action, Rule
from ..errors import ApiError
from . import jobs, rows
from .browsing import all_fields
from .database import Database
from .journal import Kind, editing, record
from .keys import Key
from .layers import ListPart, layer_id, layer_ids, layer_to_add_to, rewrite
from .learning_schema import job_proposals
from .policies import find_policy
from .policy_lists import lists_to_add_to
from .rows import PackedRule

PackedByWord = dict[str, list[PackedRule]]

_AT_ONCE = 1_000  # SQLite has one writer, so a long insert would hold up the hit log
_USUAL_LIST = "custom"
_SWITCHED_OFF = rows.pack(Rule("word", action=Action.PASS))[1]


class Proposal(NamedTuple):
    """To put the `new` rules in the place of the `old`, which are all that the list has for their words."""

    reason: str
    old: list[PackedRule]
    new: list[PackedRule]
    evidence: dict[str, Any]


def by_word(rules: Iterable[PackedRule]) -> PackedByWord:
    found: PackedByWord = {}
    for word, settings in rules:
        found.setdefault(word, []).append((word, settings))
    return found


def is_switched_off(rule: PackedRule) -> bool:
    """Whether the rule does no more than hide the shared ones for its word."""
    return rule[1] == _SWITCHED_OFF


def layers_in_force(connection: Connection, tenant: str, name: str) -> list[int]:
    """The ids of the list's layers for this tenant, the shared one first, or a 404."""
    return list(reversed(layer_ids(connection, tenant, name) or [layer_id(connection, tenant, name)]))


def rules_in_force(
    connection: Connection, layers: Iterable[int], words: Collection[str] | None = None
) -> PackedByWord:
    found: PackedByWord = {}
    for layer in layers:
        found |= by_word(rows.read_rules(connection, layer, words).values())
    return found


def store(database: Database, job_id: int, proposals: Sequence[Proposal], result: dict[str, Any]) -> None:
    """Ends a job with these proposals, unless it has already ended. Nobody sees them until all are there."""
    for start in range(0, len(proposals), _AT_ONCE):
        numbered = enumerate(proposals[start : start + _AT_ONCE], start + 1)
        values = [{"job_id": job_id, "id": number, **each._asdict()} for number, each in numbered]
        with database.write() as connection:
            if not jobs.keep_alive(connection, [job_id]):
                return
            connection.execute(job_proposals.insert(), values)
    with database.write() as connection:
        jobs.advance(connection, job_id, "done", result=result)


def page_of_proposals(
    database: Database, tenant: str, job_id: int, *, reason: str, offset: int, limit: int
) -> dict[str, Any]:
    """An empty `reason` matches every proposal."""
    filters = [job_proposals.c.job_id == job_id, *([job_proposals.c.reason == reason] if reason else [])]
    query = select(job_proposals).where(*filters).order_by(job_proposals.c.id).offset(offset).limit(limit)
    with database.read() as connection:
        job_with_proposals(connection, tenant, job_id)
        found = connection.execute(query).all()
        total = connection.scalar(select(func.count()).where(*filters))
    items = [
        {"id": row.id, "reason": row.reason, "old": _shown(row.old), "new": _shown(row.new), **row.evidence}
        for row in found
    ]
    return {"items": items, "total": total}


def job_with_proposals(connection: Connection, tenant: str, job_id: int) -> dict[str, Any]:
    job = jobs.find(connection, tenant, job_id)
    if job["kind"] == "train":
        raise ApiError(409, "conflict", f"job {job_id} trains a classifier, and makes no proposals")
    if job["state"] != "done":
        raise ApiError(409, "conflict", f"job {job_id} has no proposals: its state is {job['state']}")
    return job


def apply(
    database: Database, key: Key, job_id: int, ids: Collection[int] | None, name: str | None
) -> dict[str, Any]:
    """Makes the proposals with these ids, or all, in one edit of the list `name`, or else of the usual one."""
    with database.read() as connection:
        job = job_with_proposals(connection, key.tenant, job_id)
        chosen = _chosen(connection, job_id, ids)
        kind: Kind
        if job["kind"] == "suggest":
            kind, name = (
                "apply_suggestions",
                name or _list_for_new_words(connection, key.tenant, job["target"]),
            )
        elif name in (None, job["target"]):
            kind, name = "apply_tuning", job["target"]
        else:
            raise ApiError(
                422, "invalid_request", f"job {job_id} tuned the list {job['target']!r}, not {name!r}"
            )
    words = {word for old, new in chosen.values() for word in old | new}
    with editing(database) as connection:
        own = layer_to_add_to(connection, key.tenant, name)
        shared = rules_in_force(connection, layers_in_force(connection, key.tenant, name)[:-1], words)
        own_rules = rows.read_rules(connection, own, words)
        changed, applied, skipped = _changed_rules(chosen, shared, by_word(own_rules.values()))
        replaced = {rule_id: rule for rule_id, rule in own_rules.items() if rule[0] in changed}
        new = ListPart([rule for rules in changed.values() for rule in rules])
        edit = record(connection, key.tenant, key.id, kind, rewrite(connection, own, name, replaced, new))
        if edit is None:
            connection.rollback()  # or an empty layer would be left behind
    return {"edit": edit, "list": name, "applied": applied, "skipped": skipped}


def _list_for_new_words(connection: Connection, tenant: str, policy_name: str) -> str:
    """The usual one, unless the policy that they were suggested for would not use it."""
    policy = find_policy(connection, tenant, policy_name)
    usable = lists_to_add_to(connection, tenant, policy) if policy else [_USUAL_LIST]
    if not usable:
        raise ApiError(
            409, "conflict", f"the policy {policy_name!r} has no list that you can add to; name one"
        )
    return _USUAL_LIST if _USUAL_LIST in usable else usable[-1]


def _chosen(
    connection: Connection, job_id: int, ids: Collection[int] | None
) -> dict[int, tuple[PackedByWord, PackedByWord]]:
    """The old and new rules of each proposal, by its id."""
    query = select(*job_proposals.c["id", "old", "new"]).filter_by(job_id=job_id).order_by(job_proposals.c.id)
    found = connection.execute(query if ids is None else query.where(job_proposals.c.id.in_(ids)))
    chosen = {row.id: (by_word(row.old), by_word(row.new)) for row in found}
    if missing := set(ids or ()) - chosen.keys():
        raise ApiError(422, "invalid_request", f"job {job_id} has no proposal {min(missing)}")
    return chosen


def _changed_rules(
    chosen: dict[int, tuple[PackedByWord, PackedByWord]], shared: PackedByWord, own: PackedByWord
) -> tuple[PackedByWord, int, list[int]]:
    """The own layer's rules for each word that changes, how many proposals that makes, and the ids of stale ones."""
    in_force = shared | own
    changed: PackedByWord = {}
    applied, stale = 0, []
    for proposal_id, (old, new) in chosen.items():
        # A tenant cannot delete a shared rule, but it can switch the word off.
        wanted = {
            word: new.get(word, [(word, _SWITCHED_OFF)] if word in shared else []) for word in old | new
        }
        differing = [word for word in wanted if not _are_same(in_force.get(word, ()), wanted[word])]
        if not differing:
            continue
        if all(_are_same(in_force.get(word, ()), old.get(word, ())) for word in wanted):
            changed |= {word: wanted[word] for word in differing}
            applied += 1
        else:
            stale.append(proposal_id)
    return changed, applied, stale


def _are_same(rules: Iterable[PackedRule], others: Iterable[PackedRule]) -> bool:
    return set(rules) == set(others)


def _shown(rules: Iterable[PackedRule]) -> list[dict[str, Any]]:
    return [all_fields(rows.unpack(*rule)) for rule in rules]
