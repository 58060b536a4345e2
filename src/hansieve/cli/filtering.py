"""Checks the messages of a file for `scan` and `mask`: a batch at once, or a long line through a stream."""

import shutil
import sys
from collections.abc import Iterator
from itertools import chain
from tempfile import SpooledTemporaryFile
from typing import IO

from .. import Match, Risk, Sieve, Stream
from ..documents.messages import LongLine, Message, MessageBatch, masking_splices
from ..textio.escaping import to_json
from ..textio.marking import CONTEXT, MarkedText, marked_excerpt
from ..textio.splicing import spliced
from .printing import CLIPPED, write_json
from .progress import Progress
from .report import Report, first_offset
from .summary import Totals

_CONTEXT = 1024  # characters of a long line that are kept: more than any report shows before a hit
_SPOOLED = 1 << 20  # past this size, a long line's hits or text move from memory to disk


class Filter:
    """Is called with each part of a file. It counts the hits, and writes the part out masked.

    With a `report`, as in `scan`, the hits and flagged messages are shown there. With `as_json`, each
    message's verdict is printed.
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
            self._long_line_as_text(part)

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
                    place = _place(message)
                    for match in verdict.matches:
                        self._report.hit(f"{place}:{match.start + 1}", match, text, match.start)
                elif splices := masking_splices(text, verdict.matches, self._char, self._replacement):
                    by_message[at] = splices
            if (risk := verdict.risk) and risk.flagged:
                self.totals.flagged[risk.category] += 1
                if self._report:
                    self._show_risk(_place(message), risk, marked_excerpt(text, risk.spans, CLIPPED))
            if self._as_json:
                self._progress.make_way()
                where = {"file": file, "line": line} | ({} if column is None else {"column": column})
                write_json(where | verdict.to_dict() | {"text": spliced(text, by_message.get(at, ()))})
        for at, label in enumerate(batch.labels, len(verdicts)):
            if matches := self._sieve.check(label).matches:
                by_message[at] = masking_splices(label, matches, self._char, self._replacement)
        batch.save(by_message)

    def _show_risk(self, place: str, risk: Risk, pieces: list[MarkedText]) -> None:
        assert self._report
        self._progress.make_way()
        self._report.risk(f"{place}:{first_offset(risk) + 1}", risk, pieces)

    def _open_stream(self) -> tuple[Stream, list[Match]]:
        """A stream, and the list to which it adds its hits."""
        hits: list[Match] = []
        stream = self._sieve.stream(
            char=self._char, replacement=self._replacement, keep=0, on_hit=hits.append
        )
        return stream, hits

    def _long_line(self, line: LongLine, stream: Stream, hits: list[Match]) -> Iterator[str]:
        """Filters the line, and yields its masked text as the stream releases it, with the new hits in `hits`."""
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
            yield masked
            hits.clear()
        self.totals.messages += 1
        self.totals.messages_hit += self.totals.hits > hits_before
        if (risk := stream.verdict.risk) and risk.flagged:
            self.totals.flagged[risk.category] += 1

    def _long_line_as_text(self, line: LongLine) -> None:
        """The spans are known only at the line's end, so for a report of them its text waits on disk."""
        stream, hits = self._open_stream()
        with SpooledTemporaryFile(_SPOOLED, "w+", encoding="utf-8", errors="surrogatepass") as copy:
            if self._report and self._sieve.classifier:
                line = line._replace(pieces=_copied(line.pieces, copy))
            for _ in self._long_line(line, stream, hits):
                self._progress.show()
            if self._report and (risk := stream.verdict.risk) and risk.flagged:
                self._show_risk(f"{line.file}:{line.line}", risk, _read_excerpt(copy, risk))

    def _long_line_as_json(self, line: LongLine) -> None:
        """Writes the text as it comes, while the hits wait on disk."""
        self._progress.make_way()
        sys.stdout.write(f'{{"file": {to_json(line.file)}, "line": {line.line}, "text": "')
        stream, hits = self._open_stream()
        separator = ""
        with SpooledTemporaryFile(_SPOOLED, "w+", encoding="utf-8") as matches:
            try:
                for masked in self._long_line(line, stream, hits):
                    sys.stdout.write(to_json(masked)[1:-1])
                    for hit in hits:
                        matches.write(separator + to_json(hit.to_dict()))
                        separator = ", "
                    if not sys.stdout.isatty():
                        self._progress.show()
            finally:  # a file that breaks off must not spoil the next file's lines
                sys.stdout.write(f'", "action": "{stream.action}", "matches": [')
                matches.seek(0)
                shutil.copyfileobj(matches, sys.stdout)
                sys.stdout.write("]")
                if self._sieve.classifier:
                    risk = stream.verdict.risk
                    sys.stdout.write(f', "risk": {to_json(risk and risk.to_dict())}')
                sys.stdout.write("}\n")


def _place(message: Message) -> str:
    return f"{message.file}:{message.line}" + (f"[{message.column}]" if message.column else "")


def _copied(pieces: Iterator[str], copy: IO[str]) -> Iterator[str]:
    for piece in pieces:
        copy.write(piece)
        yield piece


def _read_excerpt(copy: IO[str], risk: Risk) -> list[MarkedText]:
    """Holds only the text near the spans. One character more than is shown tells that there is more."""
    origin = max(first_offset(risk) - CONTEXT - 1, 0)
    spans = [(start - origin, end - origin) for start, end in risk.spans]
    copy.seek(0)
    for skipped in range(0, origin, _SPOOLED):
        copy.read(min(origin - skipped, _SPOOLED))
    return marked_excerpt(copy.read((spans[-1][1] if spans else 0) + CONTEXT + 1), spans, CLIPPED)
