"""What imports and exports of rules and of allowed phrases have in common."""

from dataclasses import replace
from typing import Any, Literal, NamedTuple

from ...curation.lint import Finding
from ...errors import Fault, ListError
from ...limits import MAX_IMPORTED_RULES, MAX_LISTED_OMISSIONS
from ...lists.entries import Reading
from ...lists.files import parse_list
from ...lists.omissions import omission, refusal
from .rows import can_store

Format = Literal["csv", "jsonl"]
Mode = Literal["add", "replace"]  # `replace` also removes what the file lacks

SAMPLE = 20  # the items that an import's reply shows


class Upload(NamedTuple):
    data: bytes
    filename: str  # empty if none was given
    encoding: str | None
    mode: Mode
    of_phrases: bool = False
    is_strict: bool = False  # whether to refuse a file of which something would be left out or ignored
    expected_version: str | None = None
    ticket: str | None = None


def parse(upload: Upload) -> Reading:
    """What the file holds, without what no database can store. A file with no items, or too many, is refused."""
    name, items = upload.filename or "upload", "phrases" if upload.of_phrases else "rules"
    reading = parse_list(upload.data, name, encoding=upload.encoding, of_phrases=upload.of_phrases)
    if len(reading.listed) > MAX_IMPORTED_RULES:
        message = f"more than {MAX_IMPORTED_RULES:,} {items}; split it into several files"
        raise ListError(Fault(message, cause="listfile-too-many", limit=MAX_IMPORTED_RULES).at(name))
    storable = []
    for entry in reading.listed:
        if can_store(entry.rule):
            storable.append(entry)
        else:
            reason = Fault("it holds a NUL or a lone surrogate", cause="input-not-text")
            reading.omissions.append(omission(entry.file, entry.line, entry.rule.word, "invalid", reason))
    if reading.omissions and (upload.is_strict or not storable):
        raise refusal(reading.omissions[:MAX_LISTED_OMISSIONS])
    if not storable:
        message = f"the file has no {items}; send its content as the request's body"
        raise ListError(Fault(message, cause="listfile-empty").at(name))
    return replace(reading, listed=storable)


def omitted(reading: Reading) -> dict[str, Any]:
    """The fields of a reply that name what was left out or ignored."""
    findings = map(Finding.of_omission, reading.omissions[:MAX_LISTED_OMISSIONS])
    return {
        "omissions": [each.to_dict() for each in findings],
        "omission_count": len(reading.omissions),
        "disabled": len(reading.disabled),
    }
