"""Gathers what a job learns from: examples and traffic, from its upload and from the tenant's decided records."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NoReturn

from ...documents.labelled import COLUMNS, EXPECTED_TABLE, labelled_rows
from ...documents.messages import FileError, Message
from ...errors import Fault, OptionError, parameters_of
from ...examples import OK, checked_examples
from ...limits import MAX_CATEGORIES, MAX_EXAMPLE_CHARACTERS, MAX_LABEL_LENGTH
from ...markup.reader import seen_text
from ...rules import Action
from ...textio.plurals import count
from ..errors import quoted
from ..storage.database import Database
from ..storage.log.decided_records import decided_records
from ..storage.log.hit_record import Record
from ..storage.rows import storable
from .uploads import UploadedFile

_NO_CATEGORY = "other"
_FAULTS_SHOWN = 5
_EVERY_CELL = Fault(
    "every cell counted as a message, also ids and dates; name the messages with the parameter column",
    cause="traffic-every-cell",
)


class Material:
    def __init__(self) -> None:
        self.examples: list[tuple[str, str]] = []
        self.unlabelled: list[str] = []  # the table's rows that have no label
        self.warnings: list[Fault] = []
        self._records = 0
        self._room = MAX_EXAMPLE_CHARACTERS

    def add_table(self, file: UploadedFile) -> None:
        for cell, label in labelled_rows(_table_cells(file)):
            if not self._fits(cell.text):
                message = (
                    f"the texts are past the limit of {MAX_EXAMPLE_CHARACTERS:,} characters; "
                    "give the newest ones"
                )
                raise FileError(
                    Fault(message, cause="examples-too-long", limit=MAX_EXAMPLE_CHARACTERS).at(file.name)
                )
            if label is None:
                self.unlabelled.append(storable(cell.text))
            elif len(label) > MAX_LABEL_LENGTH:
                message = f"a label of more than {MAX_LABEL_LENGTH} characters"
                fault = Fault(message, cause="examples-bad-label", label=label[:40], limit=MAX_LABEL_LENGTH)
                _refuse(fault.at(file.name, cell.line))
            else:
                self.examples += checked_examples([(storable(cell.text), storable(label))])
        if not self.examples and not self.unlabelled:
            _refuse(Fault("no row has a text", cause="examples-no-text").at(file.name))

    def add_records(self, database: Database, tenant: str) -> None:
        """The newest that fit."""
        found: list[tuple[str, str]] = []
        for record in decided_records(database, tenant):
            if (text := _visible_text(record)).strip():
                if not self._fits(text):
                    message = f"only the newest {count(len(found), 'decided record')} fit the limit"
                    self.warnings.append(Fault(message, cause="examples-newest-only", count=len(found)))
                    break
                found.append((text, OK if record.status == "approved" else _category(record)))
        if not found:
            message = "you have no approved or rejected record with a text; decide some in the queue"
            raise OptionError(Fault(message, cause="examples-no-records"))
        # A file's labels can be merged by its owner, but those of records cannot.
        sizes = Counter(label for _, label in found if label != OK)
        kept = {OK, *(label for label, _ in sizes.most_common(MAX_CATEGORIES - 1))}
        self.examples += [(text, label if label in kept else _NO_CATEGORY) for text, label in found]
        self._records = len(found)

    def check_labels(self) -> None:
        labels = sorted({label for _, label in self.examples})
        if not labels:
            _refuse(Fault("no row has both a text and a label", cause="examples-no-label"))
        if len(labels) > 1 and OK not in labels:
            message = f'no example is labelled "{OK}", so all are harmful: {", ".join(labels[:5])}'
            self.warnings.append(Fault(message, cause="examples-all-harmful", labels=labels[:5]))

    def traffic(self, file: UploadedFile, columns: Sequence[str]) -> Iterator[str]:
        """The file's messages, which are never all in memory. Its bad lines become warnings."""
        faults, has_text = 0, False
        seen_columns: set[str | None] = set()

        def warn(fault: Fault) -> None:
            nonlocal faults
            if (faults := faults + 1) <= _FAULTS_SHOWN:
                self.warnings.append(fault)

        for message in file.messages(columns, warn):
            has_text = has_text or bool(message.text.strip())
            if len(seen_columns) < 2:
                seen_columns.add(message.column)
            yield storable(message.text)
        if not has_text:
            empty = Fault("the file has no messages", cause="traffic-empty").at(file.name)
            fault = self.warnings[-1] if faults else empty
            raise FileError(Fault(f"{fault}; give another file, or none to go without", **fault.parameters))
        if (more := faults - _FAULTS_SHOWN) > 0:
            fault = Fault(count(more, "more bad line"), cause="traffic-more-faults", count=more)
            self.warnings.append(fault.at(file.name))
        if len(seen_columns) > 1 and not columns:
            self.warnings.append(_EVERY_CELL)

    def summary(self) -> dict[str, Any]:
        return {
            "examples": len(self.examples),
            "records": self._records,
            "warnings": [storable(each) for each in self.warnings],
            "warning_parameters": [quoted(each.parameters) for each in self.warnings],
        }

    def _fits(self, text: str) -> bool:
        self._room -= len(text) + 1
        return self._room >= 0


def _table_cells(file: UploadedFile) -> Iterator[Message]:
    """Any fault ends the job, since a label that is misread would teach the opposite."""

    def give_up(fault: Fault) -> NoReturn:
        raise FileError(fault)

    try:
        yield from file.messages(COLUMNS, give_up)
    except FileError as error:
        _refuse(error)


def _refuse(fault: Fault | FileError) -> NoReturn:
    message = f"{fault}; {EXPECTED_TABLE}"
    raise FileError(Fault(message, cause="examples-unreadable", fault=parameters_of(fault)))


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
