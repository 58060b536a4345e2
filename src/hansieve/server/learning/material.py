"""Gathers what a job learns from: examples and traffic, from its upload and from the tenant's decided records."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NoReturn

from ...documents.labelled import COLUMNS, EXPECTED_TABLE, labelled_rows
from ...documents.messages import FileError, Message
from ...errors import OptionError
from ...examples import OK, checked_examples
from ...limits import MAX_CATEGORIES, MAX_EXAMPLE_CHARACTERS, MAX_LABEL_LENGTH
from ...markup.reader import seen_text
from ...rules import Action
from ...textio.plurals import count
from ..storage.database import Database
from ..storage.log.decided_records import decided_records
from ..storage.log.hit_record import Record
from ..storage.rows import storable
from .uploads import UploadedFile

_NO_CATEGORY = "other"
_FAULTS_SHOWN = 5


class Material:
    def __init__(self) -> None:
        self.examples: list[tuple[str, str]] = []
        self.unlabelled: list[str] = []  # the table's rows that have no label
        self.warnings: list[str] = []
        self._records = 0
        self._room = MAX_EXAMPLE_CHARACTERS

    def add_table(self, file: UploadedFile) -> None:
        for cell, label in labelled_rows(_table_cells(file)):
            if not self._fits(cell.text):
                raise FileError(
                    f"{file.name}: the texts are past the limit of {MAX_EXAMPLE_CHARACTERS:,} characters; "
                    "give the newest ones"
                )
            if label is None:
                self.unlabelled.append(storable(cell.text))
            elif len(label) > MAX_LABEL_LENGTH:
                _refuse(f"{file.name}:{cell.line}: a label of more than {MAX_LABEL_LENGTH} characters")
            else:
                self.examples += checked_examples([(storable(cell.text), storable(label))])
        if not self.examples and not self.unlabelled:
            _refuse(f"{file.name}: no row has a text")

    def add_records(self, database: Database, tenant: str) -> None:
        """The newest that fit."""
        found: list[tuple[str, str]] = []
        for record in decided_records(database, tenant):
            if (text := _visible_text(record)).strip():
                if not self._fits(text):
                    self.warnings.append(
                        f"only the newest {count(len(found), 'decided record')} fit the limit"
                    )
                    break
                found.append((text, OK if record.status == "approved" else _category(record)))
        if not found:
            raise OptionError("you have no approved or rejected record with a text; decide some in the queue")
        # A file's labels can be merged by its owner, but those of records cannot.
        sizes = Counter(label for _, label in found if label != OK)
        kept = {OK, *(label for label, _ in sizes.most_common(MAX_CATEGORIES - 1))}
        self.examples += [(text, label if label in kept else _NO_CATEGORY) for text, label in found]
        self._records = len(found)

    def check_labels(self) -> None:
        labels = sorted({label for _, label in self.examples})
        if not labels:
            _refuse("no row has both a text and a label")
        if len(labels) > 1 and OK not in labels:
            self.warnings.append(
                f'no example is labelled "{OK}", so all are harmful: {", ".join(labels[:5])}'
            )

    def traffic(self, file: UploadedFile, columns: Sequence[str]) -> Iterator[str]:
        """The file's messages, which are never all in memory. Its bad lines become warnings."""
        faults, has_text = 0, False
        seen_columns: set[str | None] = set()

        def warn(fault: str) -> None:
            nonlocal faults
            if (faults := faults + 1) <= _FAULTS_SHOWN:
                self.warnings.append(storable(fault))

        for message in file.messages(columns, warn):
            has_text = has_text or bool(message.text.strip())
            if len(seen_columns) < 2:
                seen_columns.add(message.column)
            yield storable(message.text)
        if not has_text:
            cause = self.warnings[-1] if faults else f"{file.name}: the file has no messages"
            raise FileError(f"{cause}; give another file, or none to go without")
        if faults > _FAULTS_SHOWN:
            self.warnings.append(f"{file.name}: {count(faults - _FAULTS_SHOWN, 'more bad line')}")
        if len(seen_columns) > 1 and not columns:
            self.warnings.append(
                "every cell counted as a message, also ids and dates; name the messages with the parameter column"
            )

    def summary(self) -> dict[str, Any]:
        return {"examples": len(self.examples), "records": self._records, "warnings": self.warnings}

    def _fits(self, text: str) -> bool:
        self._room -= len(text) + 1
        return self._room >= 0


def _table_cells(file: UploadedFile) -> Iterator[Message]:
    """Any fault ends the job, since a label that is misread would teach the opposite."""

    def give_up(fault: str) -> NoReturn:
        raise FileError(fault)

    try:
        yield from file.messages(COLUMNS, give_up)
    except FileError as error:
        _refuse(str(error))


def _refuse(fault: str) -> NoReturn:
    raise FileError(f"{fault}; {EXPECTED_TABLE}")


def _visible_text(record: Record) -> str:
    """Without its tags, which no check would see."""
    text = storable(record.text or "")
    return seen_text(text) if record.markup == "html" else text


def _category(record: Record) -> str:
    """That of the harshest hit which has one. The classifier's counts as a hit for review."""
    found = [(Action(match["action"]), match["category"]) for match in record.matches]
    if record.risk:
        found.append((Action.REVIEW, record.risk["category"]))
    harshest_first = sorted(found, key=lambda each: each[0], reverse=True)
    named = checked_examples([("", category or "") for _, category in harshest_first])
    return next((label[:MAX_LABEL_LENGTH] for _, label in named if label not in ("", OK)), _NO_CATEGORY)
