"""Finds the records of the hit log that a reviewer asks for.

The narrowest filter of a search picks the candidates from its index. Any other filter must read each candidate, which
may be the whole log, so such a search is done a slice at a time.
"""

from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, Select, and_, bindparam, exists, false, func, select, update

from .hit_record import Record
from .hit_schema import hit_words, hits
from .hits import SELECT_RECORDS, from_row, searched_of

_INDEXED = ("id", "content_id", "user_id", "word", "status", "action", "policy")  # the narrowest first
_SLICE = 20_000  # candidates
_FILLED_AT_ONCE = 1_000
_FILLED_CHARACTERS = 1 << 20


@dataclass(frozen=True, kw_only=True)
class Search:
    """What a record must have. An empty value matches every record."""

    tenant: str
    id: str = ""
    content_id: str = ""
    user_id: str = ""
    word: str = ""
    status: str = ""
    action: str = ""
    policy: str = ""
    text: str = ""  # as `search_form` gives it
    trial: bool | None = None
    since: str = ""  # as `hit_ids.lower_bound` gives it
    until: str = ""

    @property
    def indexed(self) -> list[tuple[str, str]]:
        """The filters that have an index, by name, the narrowest first."""
        return [(name, value) for name in _INDEXED if (value := getattr(self, name))]

    @property
    def reads_candidates(self) -> bool:
        return len(self.indexed) > 1 or bool(self.text) or self.trial is not None


class SearchProgress(NamedTuple):
    """What a search has found so far, from the newest record backwards."""

    records: tuple[Record, ...] = ()  # those on the page
    total: int = 0
    reached: str | None = None  # the oldest id that was looked at
    is_done: bool = False


def advance(
    connection: Connection, search: Search, offset: int, limit: int, so_far: SearchProgress
) -> SearchProgress:
    """Searches the next slice, or the whole log if an index gives the answer."""
    ids = _candidates(search, so_far.reached)
    hit_id, oldest = ids.selected_columns[0], None
    if search.reads_candidates:
        oldest = connection.scalar(ids.order_by(hit_id.desc()).offset(_SLICE - 1).limit(1))
        ids = _candidates(search, so_far.reached, oldest).where(_other_filters(connection, search, hit_id))
    found = connection.execute(select(func.count()).select_from(ids.subquery())).scalar_one()
    records, skipped = so_far.records, max(offset - so_far.total, 0)
    if found > skipped and len(records) < limit:
        wanted = min(limit - len(records), found - skipped)
        chosen = connection.scalars(ids.order_by(hit_id.desc()).offset(skipped).limit(wanted)).all()
        rows = connection.execute(SELECT_RECORDS.where(hits.c.id.in_(chosen)).order_by(hits.c.id.desc()))
        records += tuple(map(from_row, rows))
    return SearchProgress(records, so_far.total + found, oldest, is_done=oldest is None)


def count_pending(connection: Connection, tenant: str) -> int:
    query = select(func.count()).where(hits.c.tenant == tenant, hits.c.status == "pending")
    return connection.execute(query).scalar_one()


def fill_searched(connection: Connection) -> bool:
    """Gives `searched` to the newest records that lack it, as those of version 1 do. Says whether more may be left.

    The migration does not, since on a large log it would hold up every node for minutes.
    """
    lacking = (
        SELECT_RECORDS.where(hits.c.searched.is_(None)).order_by(hits.c.id.desc()).limit(_FILLED_AT_ONCE)
    )
    records = map(from_row, connection.execute(lacking.with_for_update(skip_locked=True)).all())
    filled, size = [], 0
    for record in records:
        filled.append({"hit_id": record.id, "searched": searched_of(record)})
        if (size := size + len(record.text or "")) >= _FILLED_CHARACTERS:
            break
    if filled:
        connection.execute(update(hits).where(hits.c.id == bindparam("hit_id")), filled)
    return bool(filled)


def _candidates(search: Search, before: str | None, oldest: str | None = None) -> Select[str]:
    """The ids that pass the narrowest filter. The two given ids take the place of the period's ends."""
    narrowest = dict(search.indexed[:1])
    hit_id = hit_words.c.hit_id if "word" in narrowest else hits.c.id
    ids = select(hit_id).filter_by(tenant=search.tenant, **narrowest)
    if lowest := oldest or search.since:
        ids = ids.where(hit_id >= lowest)
    if bound := before or search.until:
        ids = ids.where(hit_id < bound)
    return ids


def _other_filters(connection: Connection, search: Search, hit_id: ColumnElement[str]) -> ColumnElement[bool]:
    conditions = [
        _has_word(value) if name == "word" else hits.c[name] == value for name, value in search.indexed[1:]
    ]
    if search.trial is not None:
        conditions.append(hits.c.trial == search.trial)
    if search.text:
        position = func.instr if connection.dialect.name == "sqlite" else func.strpos
        conditions.append(position(hits.c.searched, search.text) > 0)
    if hit_id is hit_words.c.hit_id:
        return select(and_(*conditions)).where(hits.c.id == hit_id).scalar_subquery()
    # Hidden in a function, or SQLite, which has no statistics, may prefer the index of one of these.
    return func.coalesce(and_(*conditions), false())


def _has_word(word: str) -> ColumnElement[bool]:
    return exists().where(hit_words.c.hit_id == hits.c.id, hit_words.c.word == word)
