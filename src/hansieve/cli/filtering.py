"""Checks the messages of a file for `scan` and `mask`: a batch at once, or a long line through a stream."""

import shutil
import sys
from collections.abc import Iterator
from itertools import chain
from tempfile import SpooledTemporaryFile

from .. import Action, Match, Sieve
from ..documents.messages import LongLine, MessageBatch, masking_splices
from ..textio.escaping import to_json
from ..textio.splicing import spliced
from .printing import write_json
from .progress import Progress
from .report import Report
from .summary import Totals

_CONTEXT = 1024  # characters of a long line that are kept: more than any report shows before a hit
_SPOOLED = 1 << 20  # past this size, a long line's hits move from memory to disk


class Filter:
    """Is called with each part of a file. It counts the hits, and writes the part out masked.

    With a `report`, as in `scan`, the hits are shown there. With `as_json`, each message's verdict is printed.
    """

    def __init__(
        self,
        sieve: Sieve,
        progress: Progress,
        *,
        as_json: bool,
        report: Report | None = None,
        char: str = "*",
        replacement: str | None = None,
    ) -> None:
        self._sieve = sieve
        self._progress = progress
        self._as_json = as_json
        self._report = report
        self._char = char
        self._replacement = replacement
        self.totals = Totals()

    def __call__(self, part: MessageBatch | LongLine) -> None:
        if isinstance(part, MessageBatch):
            self._batch(part)
        elif self._as_json:
            self._long_line_as_json(part)
        else:
            for _ in self._long_line(part):
                self._progress.show()

    def _batch(self, batch: MessageBatch) -> None:
        verdicts = self._sieve.check_many([message.text for message in batch.messages])
        self.totals.messages += len(verdicts)
        by_message = {}
        for at, (message, verdict) in enumerate(zip(batch.messages, verdicts, strict=True)):
            file, line, column, text = message[:4]
            if verdict.matches:
                self.totals.messages_hit += 1
                self.totals.add(verdict.matches)
                if self._report:
                    self._progress.make_way()
                    place = f"{file}:{line}[{column}]" if column else f"{file}:{line}"
                    for match in verdict.matches:
                        self._report.hit(f"{place}:{match.start + 1}", match, text, match.start)
                elif splices := masking_splices(text, verdict.matches, self._char, self._replacement):
                    by_message[at] = splices
            if self._as_json:
                self._progress.make_way()
                where = {"file": file, "line": line} | ({} if column is None else {"column": column})
                write_json(where | verdict.to_dict() | {"text": spliced(text, by_message.get(at, ()))})
        for at, label in enumerate(batch.labels, len(verdicts)):
            if matches := self._sieve.check(label).matches:
                by_message[at] = masking_splices(label, matches, self._char, self._replacement)
        batch.save(by_message)

    def _long_line(self, line: LongLine) -> Iterator[tuple[str, list[Match]]]:
        """Filters the line, and yields its masked text and hits as the stream releases them."""
        hits: list[Match] = []
        stream = self._sieve.stream(
            char=self._char, replacement=self._replacement, keep=0, on_hit=hits.append
        )
        recent, recent_start, hits_before = "", 0, self.totals.hits
        for piece in chain(line.pieces, [None]):
            masked = stream.close() if piece is None else stream.feed(piece)
            line.write(masked)
            self.totals.add(hits)
            if self._report:
                recent += piece or ""
                for hit in hits:
                    self._progress.make_way()
                    self._report.hit(
                        f"{line.file}:{line.line}:{hit.start + 1}", hit, recent, hit.start - recent_start
                    )
                dropped = max(len(recent) - stream.held - _CONTEXT, 0)
                recent, recent_start = recent[dropped:], recent_start + dropped
            yield masked, hits
            hits.clear()
        self.totals.messages += 1
        self.totals.messages_hit += self.totals.hits > hits_before

    def _long_line_as_json(self, line: LongLine) -> None:
        """Writes the text as it comes, while the hits wait on disk."""
        self._progress.make_way()
        sys.stdout.write(f'{{"file": {to_json(line.file)}, "line": {line.line}, "text": "')
        action, separator = Action.PASS, ""
        with SpooledTemporaryFile(_SPOOLED, "w+", encoding="utf-8") as matches:
            try:
                for masked, hits in self._long_line(line):
                    sys.stdout.write(to_json(masked)[1:-1])
                    for hit in hits:
                        matches.write(separator + to_json(hit.to_dict()))
                        action, separator = max(action, hit.action), ", "
                    if not sys.stdout.isatty():
                        self._progress.show()
            finally:  # a file that breaks off must not spoil the next file's lines
                sys.stdout.write(f'", "action": "{action}", "matches": [')
                matches.seek(0)
                shutil.copyfileobj(matches, sys.stdout)
                sys.stdout.write("]}\n")
