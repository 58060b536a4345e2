"""What a job's process does: it gathers its material, learns, and stores the outcome.

No transaction is open while it computes.
"""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from ...classifier.public import Classifier
from ...curation.suggest import suggest
from ...curation.tune import tune
from ...errors import ClassifierError, Fault, parameters_of
from ...rules import Profile
from ...sieve import Sieve
from ...textio.plurals import count
from ..storage import classifiers, jobs, proposals, rows
from ..storage.classifier_files import ClassifierFile
from ..storage.database import Database
from ..storage.jobs import JobKind
from ..storage.journal import editing
from ..storage.keys import Key
from . import reports
from .material import Material
from .uploads import UploadedFile


class Sources(NamedTuple):
    """What every job is given."""

    key: Key
    file: UploadedFile | None
    has_records: bool  # whether to learn from the tenant's decided records
    may_quote: bool  # whether the outcome may hold pieces of messages


@dataclass(frozen=True, slots=True)
class TuneTask:
    kind: ClassVar[JobKind] = "tune"
    target: str  # the list
    profile: Profile
    false_alarms: float
    columns: tuple[str, ...]
    is_labelled: bool  # whether the file is a table of examples, or traffic

    def __call__(self, database: Database, job_id: int, sources: Sources) -> None:
        with database.read() as connection:
            layers = proposals.layers_in_force(connection, sources.key.tenant, self.target)
            old = proposals.rules_in_force(connection, layers)
        rules = [
            rows.unpack(*it) for same in old.values() for it in same if not proposals.is_switched_off(it)
        ]
        material = _gathered(database, sources if self.is_labelled else sources._replace(file=None))
        traffic = (
            material.traffic(sources.file, self.columns)
            if sources.file and not self.is_labelled
            else material.unlabelled
        )
        tuning = tune(rules, traffic, material.examples, profile=self.profile, false_alarms=self.false_alarms)
        report = reports.of_tuning(tuning, old, may_quote=sources.may_quote)
        proposals.store(database, job_id, report.proposals, report.figures | material.summary())


@dataclass(frozen=True, slots=True)
class SuggestTask:
    kind: ClassVar[JobKind] = "suggest"
    target: str  # the policy
    sieve: Sieve
    top: int | None

    def __call__(self, database: Database, job_id: int, sources: Sources) -> None:
        material = _gathered(database, sources)
        found = suggest(material.examples, self.sieve, material.unlabelled, top=self.top)
        if found.harmful.before == found.harmful.messages:
            message = "the policy flags every harmful example; upload some that it missed"
            material.warnings.append(Fault(message, cause="examples-all-flagged"))
        report = reports.of_suggestions(found, may_quote=sources.may_quote)
        proposals.store(database, job_id, report.proposals, report.figures | material.summary())


@dataclass(frozen=True, slots=True)
class TrainTask:
    kind: ClassVar[JobKind] = "train"
    target: str  # the classifier
    false_alarms: float

    def __call__(self, database: Database, job_id: int, sources: Sources) -> None:
        material = _gathered(database, sources)
        if unlabelled := len(material.unlabelled):
            message = f"left out {count(unlabelled, 'example')} with no label"
            material.warnings.append(Fault(message, cause="examples-unlabelled", count=unlabelled))
        try:
            classifier = Classifier.train(material.examples, self.false_alarms)
        except ClassifierError as error:
            if sources.has_records:
                message = f'{error} (an approved record is "ok", and a rejected one harmful)'
                fault = Fault(message, cause="examples-from-records", fault=parameters_of(error))
                raise ClassifierError(fault) from None
            raise
        file = ClassifierFile.of(classifier)
        with editing(database) as connection:
            edit = classifiers.put_classifier(connection, sources.key, self.target, file)
            result = {"edit": edit, "expected": file.expected, **material.summary()}
            if not jobs.advance(connection, job_id, "done", result=result):
                connection.rollback()  # a job that was cancelled must store nothing


Task = TuneTask | SuggestTask | TrainTask


def _gathered(database: Database, sources: Sources) -> Material:
    material = Material()
    if sources.file:
        material.add_table(sources.file)
    if sources.has_records:
        material.add_records(database, sources.key.tenant)
    if sources.file or sources.has_records:
        material.check_labels()
    return material
