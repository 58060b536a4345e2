"""The sieve: the public face of the library."""

import os
import sys
from collections.abc import Callable, Iterable
from threading import Lock
from typing import Literal, Self, Unpack

from .core import masking
from .core.masking import Replacement
from .core.options import Given, Options
from .core.ruleset import RuleSet
from .core.selection import MODES, Mode, select
from .core.snapshot import Layer, Snapshot
from .engine import shortcut
from .errors import OptionError
from .results import Match, Verdict
from .rules import DEFAULT_PROFILE, Action, Profile, Rule, as_list, check_number, check_type
from .stream import Stream

_PASS = Action.PASS
_FIRST_BLOCK = 1024  # characters that `first` looks through before it asks whether it can stop


class Sieve:
    """Finds, masks and judges listed words. One sieve may be shared by any number of threads."""

    __slots__ = ("__weakref__", "_editing", "_scan", "_snapshot")

    def __init__(
        self,
        rules: Iterable[Rule | str] = (),
        *,
        profile: Profile = DEFAULT_PROFILE,
        allow: Iterable[str] = (),
        detect: Iterable[str] = (),
        max_gap: int = 16,
    ) -> None:
        options = Options(profile, allow, detect, max_gap)
        self._start(Snapshot(options, Layer(RuleSet.collect(as_list("rules", rules)), options)))

    @classmethod
    def from_files(
        cls, *paths: str | os.PathLike[str], encoding: str | None = None, **options: Unpack[Given]
    ) -> Self:
        """A sieve of the rules in these list files and folders. `encoding` is for text that is guessed wrongly."""
        from .lists import read_rules

        return cls([rule for path in paths for rule in read_rules(path, encoding=encoding)], **options)

    @classmethod
    def starter(cls, *, categories: Iterable[str] | None = None, **options: Unpack[Given]) -> Self:
        """A sieve of the bundled lists, or of some. `allow` adds to their allowed phrases."""
        from .lists import starter_allowed, starter_rules

        options["allow"] = [*starter_allowed(), *as_list("allow", options.get("allow", ()))]
        return cls(starter_rules(categories), **options)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """The sieve that `save` wrote. Loading runs no code from the file."""
        from .core import saving

        sieve = cls.__new__(cls)
        sieve._start(saving.load(path))
        return sieve

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the rules, options and compiled tables to one file, atomically."""
        from .core import saving

        saving.save(self._snapshot, path)

    @property
    def rules(self) -> tuple[Rule, ...]:
        return self._snapshot.rules.rules

    def contains(self, text: str) -> bool:
        """Whether there is any hit, whatever its action. Stops at the first."""
        return bool(self._leading_hits(text))

    def first(self, text: str) -> Match | None:
        """The first hit that `find` would return."""
        matches = self._leading_hits(text)
        return select(matches)[0] if matches else None

    @shortcut(select)
    def find(
        self,
        text: str,
        *,
        mode: Mode = "longest",
        overlapping: bool = False,
        markup: Literal["html"] | None = None,
    ) -> list[Match]:
        """The hits, by start and then end.

        `longest` and `shortest` pick one hit for each start and go on after it or, with `overlapping`, at the
        next character. `all` gives every hit. With `markup="html"`, they are hits in what a reader sees.
        """
        if mode not in MODES:
            check_type("mode", mode, str)
            raise OptionError(f"unknown mode {mode!r}; use one of {', '.join(MODES)}")
        if markup is not None:
            from . import markup as html

            return html.find(self._snapshot, markup, text, mode, overlapping)
        matches = self._scan(text)
        if len(matches) < 2 or mode == "all":
            return matches
        return select(matches, mode == "longest", overlapping)

    def mask(
        self,
        text: str,
        *,
        char: str = "*",
        replacement: Replacement = None,
        markup: Literal["html"] | None = None,
    ) -> str:
        """The text with every hit of `mask` or harsher covered.

        Each character becomes `char`, unless `replacement` (a string, or a function of the hit) or the rule's
        own replacement takes the place of the whole span.
        """
        masking.check_options(char, replacement)
        if markup is not None:
            from . import markup as html

            return html.mask(self._snapshot, markup, text, char, replacement)
        matches = self._scan(text)
        return masking.mask(text, matches, char, replacement) if matches else text

    def check(self, text: str, *, markup: Literal["html"] | None = None) -> Verdict:
        """The harshest action among all hits, with the masked text and the hits."""
        if markup is not None:
            from . import markup as html

            return html.check(self._snapshot, markup, text)
        matches = self._scan(text)
        return masking.judge(text, matches) if matches else Verdict(_PASS, text, matches)

    def check_many(self, texts: Iterable[str]) -> list[Verdict]:
        """`check` for each text, in order, on all cores."""
        from .core.batches import check_in_parallel

        snapshot, given = self._snapshot, tuple(as_list("texts", texts))
        if set(map(type, given)) != {str}:
            for number, text in enumerate(given):
                check_type(f"texts[{number}]", text, str)

        return check_in_parallel(snapshot.scan_many, given)

    def stream(
        self,
        *,
        char: str = "*",
        replacement: Replacement = None,
        keep: int | None = 250_000,
        on_hit: Callable[[Match], object] | None = None,
    ) -> Stream:
        """A stream that masks text as it arrives, by the rules as they are now.

        Its verdict keeps the text and hits of the first `keep` characters, or of all with None. `on_hit` is
        called with every hit, in order.
        """
        masking.check_options(char, replacement)
        if keep is not None:
            check_number("keep", keep, sys.maxsize, OptionError)
        if not (on_hit is None or callable(on_hit)):
            raise TypeError(f"on_hit must be a function, not {type(on_hit).__name__}")
        return Stream(self._snapshot, char, replacement, keep, on_hit)

    def add(self, *rules: Rule | str | Iterable[Rule | str]) -> None:
        """Adds rules, all or none. They replace any earlier rules for the same words."""
        added = RuleSet.collect(_flattened(rules))
        self._edit(added.word_set, added)

    def remove(self, *words: Rule | str | Iterable[Rule | str]) -> None:
        """Removes the rules for these words, as they were listed. A word that is not listed is ignored."""
        self._edit(RuleSet.collect(_flattened(words)).word_set, RuleSet())

    def __len__(self) -> int:
        return len(self._snapshot.rules)

    def __bool__(self) -> bool:
        return True  # or `if sieve:` would skip a sieve that is only empty for now

    def __repr__(self) -> str:
        return f"<Sieve of {len(self):,} rules, profile {self._snapshot.options.profile!r}>"

    def __getstate__(self) -> tuple[bytes, dict[str, object]]:
        from .core import saving

        return saving.dumps(self._snapshot), getattr(self, "__dict__", {})  # a subclass has one

    def __setstate__(self, state: tuple[bytes, dict[str, object]]) -> None:
        from .core import saving

        self._start(saving.loads(state[0], "the pickle"))
        getattr(self, "__dict__", {}).update(state[1])

    def _start(self, snapshot: Snapshot) -> None:
        self._editing: dict[int, Lock] = {}
        self._publish(snapshot)

    def _copy(self, allow: Iterable[str] | None) -> "Sieve":
        """A sieve that shares the compiled rules, and has other allowed phrases if they are given."""
        copy = Sieve.__new__(Sieve)
        copy._start(self._snapshot if allow is None else self._snapshot.allowing(allow))
        return copy

    def _edit(self, words: frozenset[str], added: RuleSet) -> None:
        # A lock for each process, since a fork may copy one that another thread holds.
        with self._editing.setdefault(os.getpid(), Lock()):
            self._publish(self._snapshot.edited(words, added))

    def _publish(self, snapshot: Snapshot) -> None:
        # A reader takes one of these, once, and so sees one snapshot from start to end.
        self._snapshot = snapshot
        self._scan = snapshot.scan

    def _leading_hits(self, text: str) -> list[Match]:
        """Some hits, if there are any, among them all that start where the first does."""
        if not isinstance(text, str) or len(text) <= _FIRST_BLOCK:
            return self._scan(text)
        snapshot = self._snapshot
        start, stop = 0, _FIRST_BLOCK
        while start < len(text):
            if matches := snapshot.scan_part(text, start, min(stop, len(text))):
                return matches
            start, stop = stop, stop * 2
        return []


def _flattened(arguments: Iterable[Rule | str | Iterable[Rule | str]]) -> Iterable[Rule | str]:
    for argument in arguments:
        if isinstance(argument, Iterable) and not isinstance(argument, str | bytes):
            yield from argument
        else:
            yield argument
