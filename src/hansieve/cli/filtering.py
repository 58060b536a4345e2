"""Checks the messages of a file for `scan` and `mask`: a batch at once, or a long line through a stream."""

import shutil
import sys
from collections.abc import Iterator
from itertools import chain
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from .. import Match, Risk, Sieve, Stream, Verdict
from ..documents.messages import LongLine, Markup, Message, MessageBatch, masking_splices
from ..textio.escaping import to_json
from ..textio.marking import CONTEXT, MarkedText, marked_excerpt
from ..textio.splicing import Splice, spliced
from .positions import REACH, LineIndex
from .printing import CLIPPED, write_json
from .progress import Progress
from .report import Report, first_offset
from .summary import Totals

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
        markup: Markup,
        report: Report | None = None,
        char: str = "*",
        replacement: str | None = None,
    ) -> None:
        self._sieve = sieve
        self._progress = progress
        self._as_json = as_json
        self._markup = markup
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
        verdicts = self._check([message.text for message in batch.messages])
        self.totals.messages += len(verdicts)
        by_message = {}
        for at, (message, verdict) in enumerate(zip(batch.messages, verdicts, strict=True)):
            if verdict.matches:
                self.totals.messages_hit += 1
                self.totals.add(verdict.matches)
                if self._report:
                    self._show_hits(message, verdict.matches)
                elif splices := self._splices(message.text, verdict, is_cell=message.column is not None):
                    by_message[at] = splices
            if (risk := verdict.risk) and risk.flagged:
                self.totals.flagged[risk.category] += 1
                if self._report:
                    place = _place(message, first_offset(risk))
                    self._show_risk(place, risk, marked_excerpt(message.text, risk.spans, CLIPPED))
            if self._as_json:
                self._progress.make_way()
                write_json(
                    _as_json(message, verdict) | {"text": spliced(message.text, by_message.get(at, ()))}
                )
        for at, label in enumerate(batch.labels, len(verdicts)):
            if (verdict := self._check([label])[0]).matches:
                by_message[at] = self._splices(label, verdict, is_cell=True)
        batch.save(by_message)

    def _check(self, texts: list[str]) -> list[Verdict]:
        if not self._markup:
            return self._sieve.check_many(texts)
        return [
            self._sieve.check(text, char=self._char, replacement=self._replacement, markup=self._markup)
            for text in texts
        ]

    def _splices(self, text: str, verdict: Verdict, *, is_cell: bool) -> list[Splice]:
        if self._markup and not is_cell:
            # Only a cell has quotes and escapes to keep, for which its HTML is read once more.
            return [Splice(0, len(text), verdict.text)]
        return masking_splices(text, verdict.matches, self._char, self._replacement, self._markup)

    def _show_hits(self, message: Message, matches: list[Match]) -> None:
        assert self._report
        self._progress.make_way()
        if message.is_page:
            lines = LineIndex(message.text)
            for match in matches:
                place = f"{message.file}:{lines.position(match.start)}"
                self._report.hit(place, match, *lines.around(match.start, match.end))
        else:
            for match in matches:
                self._report.hit(_place(message, match.start), match, message.text, match.start)

    def _show_risk(self, place: str, risk: Risk, pieces: list[MarkedText]) -> None:
        assert self._report
        self._progress.make_way()
        self._report.risk(place, risk, pieces)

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
                dropped = max(len(recent) - stream.held - REACH, 0)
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
                self._show_risk(
                    f"{line.file}:{line.line}:{first_offset(risk) + 1}", risk, _read_excerpt(copy, risk)
                )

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


def _place(message: Message, offset: int) -> str:
    if message.is_page:
        return f"{message.file}:{LineIndex(message.text).position(offset)}"
    column = f"[{message.column}]" if message.column else ""
    return f"{message.file}:{message.line}{column}:{offset + 1}"


def _as_json(message: Message, verdict: Verdict) -> dict[str, Any]:
    """The verdict with its place. In a page, each hit and span has a place of its own."""
    fields = verdict.to_dict()
    if message.is_page:
        lines = LineIndex(message.text)
        for piece in fields["matches"] + (fields["risk"]["spans"] if verdict.risk else []):
            piece.update(lines.position(piece["start"])._asdict())
    column = {} if message.column is None else {"column": message.column}
    return {"file": message.file, "line": message.line} | column | fields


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
