"""Masking text as it arrives."""

from collections.abc import AsyncIterable, AsyncIterator, Callable, Iterable, Iterator

from .core import masking
from .core.incremental import Feed
from .core.masking import Replacement, Span
from .core.snapshot import Snapshot
from .errors import StreamClosedError
from .limits import MAX_HELD
from .results import Match, Verdict
from .rules import Action, check_type

_SLICE = 1 << 16  # the most that is scanned at once
_CHEAP_TO_READ = 1 << 15


class Stream:
    """Gives out masked text as soon as no hit can still cover it. `Sieve.stream` makes one, for one thread."""

    def __init__(
        self,
        snapshot: Snapshot,
        char: str,
        replacement: Replacement,
        keep: int | None,
        on_hit: Callable[[Match], object] | None,
    ) -> None:
        self._feed = Feed(snapshot)
        self._char = char
        self._replacement = replacement
        self._keep = keep
        self._on_hit = on_hit
        self._held = ""
        self._origin = 0  # where `_held` starts in the whole text
        self._unread = 0  # how much of its end the feed has not had
        self._unmasked: list[Match] = []  # the hits in `_held`
        self._is_closed = False
        self._action = Action.PASS
        self._blocked_from: int | None = None
        self._before_block = 0  # how much of the last output came before any blocked hit
        self._kept_text: list[str] = []
        self._kept_length = 0
        self._kept_hits: list[Match] = []

    @property
    def held(self) -> int:
        """How many characters have been fed but not yet given out."""
        return len(self._held)

    @property
    def action(self) -> Action:
        """The harshest action so far."""
        return self._action

    @property
    def verdict(self) -> Verdict:
        """The verdict so far. Past `keep` characters only its action goes on, so that memory stays bounded."""
        self._kept_text = ["".join(self._kept_text)]
        return Verdict(self._action, self._kept_text[0], list(self._kept_hits))

    def feed(self, chunk: str) -> str:
        """Takes more text, and returns all the masked text that is now settled, which may be none."""
        check_type("chunk", chunk, str)
        if self._is_closed:
            raise StreamClosedError("the stream is closed; make another with Sieve.stream")
        self._before_block = 0
        return "".join([self._take(chunk[at : at + _SLICE], False) for at in range(0, len(chunk), _SLICE)])

    def close(self) -> str:
        """Ends the text, and returns the rest of it."""
        was_closed, self._is_closed, self._before_block = self._is_closed, True, 0
        return "" if was_closed else self._take("", True)

    def wrap(self, chunks: Iterable[str], *, stop_at_block: bool = False) -> Iterator[str]:
        """Feeds all the chunks and closes. With `stop_at_block`, the text ends before the first blocked hit."""
        for chunk in chunks:
            yield from self._passed(self.feed(chunk), stop_at_block)
            if self._is_closed:
                return
        yield from self._passed(self.close(), stop_at_block)

    async def wrap_async(
        self, chunks: AsyncIterable[str], *, stop_at_block: bool = False
    ) -> AsyncIterator[str]:
        """As `wrap`, for an async iterator."""
        async for chunk in chunks:
            for piece in self._passed(self.feed(chunk), stop_at_block):
                yield piece
            if self._is_closed:
                return
        for piece in self._passed(self.close(), stop_at_block):
            yield piece

    def _passed(self, output: str, stop_at_block: bool) -> list[str]:
        if stop_at_block and self._action == Action.BLOCK:
            self._is_closed = True
            output = output[: self._before_block]
        return [output] if output else []

    def _take(self, chunk: str, is_end: bool) -> str:
        self._held += chunk
        self._unread += len(chunk)
        size = max(self._feed.size, len(self._held))
        if not is_end and size > _CHEAP_TO_READ and self._unread * 8 < size:
            return ""  # going over so much for every small chunk would take quadratic time
        unread, self._unread = self._held[len(self._held) - self._unread :], 0
        for hit in self._feed.read(unread, is_end):
            self._note(hit)
        output = self._release(self._feed.settled)
        if self._keep is None or self._kept_length < self._keep:
            self._kept_text.append(output if self._keep is None else output[: self._keep - self._kept_length])
            self._kept_length += len(output)
        return output

    def _note(self, hit: Match) -> None:
        self._unmasked.append(hit)
        self._action = max(self._action, hit._settings.action)
        if self._action == Action.BLOCK and self._blocked_from is None:
            self._blocked_from = hit.start
        if self._keep is None or hit.start < self._keep:
            self._kept_hits.append(hit)
        if self._on_hit:
            self._on_hit(hit)

    def _release(self, settled: int) -> str:
        """Masks and gives up the held text before `settled`, but for a span that a later hit may still join."""
        spans = list(masking.masked_spans(self._unmasked))
        if spans and spans[-1].end > settled:
            if settled - spans[-1].start <= MAX_HELD:
                settled = spans.pop().start
            else:  # hits that overlap without end: what is left of the last ones starts a new span
                spans[-1] = spans[-1]._replace(end=settled)
        settled = max(settled, self._origin)
        pieces, copied = [], self._origin
        for span in spans:
            span = span._replace(start=max(span.start, copied))
            pieces += [
                self._piece(self._between(copied, span.start), span.start),
                self._piece(self._masked(span), span.end),
            ]
            copied = span.end
        pieces.append(self._piece(self._between(copied, settled), settled))
        if self._unmasked:
            self._unmasked = [hit for hit in self._unmasked if hit.end > settled]
        self._held, self._origin = self._held[settled - self._origin :], settled
        return "".join(pieces)

    def _between(self, start: int, end: int) -> str:
        return self._held[start - self._origin : end - self._origin]

    def _masked(self, span: Span) -> str:
        return masking.cover(self._between(span.start, span.end), span, self._char, self._replacement)

    def _piece(self, piece: str, end: int) -> str:
        if self._blocked_from is None or end <= self._blocked_from:
            self._before_block += len(piece)
        return piece
