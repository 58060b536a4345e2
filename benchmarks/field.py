"""Scores a sieve on text that it was not made for: maths, code, names, ids and shop titles.

The folder has `wild/NAME.jsonl.gz` (each line a `text`) and published lists in `lists/`.
"""

import gzip
import json
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from corpus import is_in_part, normal

from hansieve import Match, Sieve

MACHINE = "machine"  # the set of generated ids, which is scored by texts and not by characters
STARTER = "starter"
WRONG_GUESSES = "wrong guesses"
MACHINE_FLAGGED = "machine flagged"


@dataclass(frozen=True)
class Field:
    lists: dict[str, list[str]]
    texts: dict[str, list[str]]

    @classmethod
    def read(cls, folder: Path, part: str = "all") -> "Field":
        texts = {}
        for path in sorted((folder / "wild").glob("*.jsonl.gz")):
            rows = map(json.loads, gzip.decompress(path.read_bytes()).splitlines())
            texts[path.name.partition(".")[0]] = [
                row["text"] for row in rows if is_in_part(row["text"], part)
            ]
        if MACHINE not in texts:
            raise FileNotFoundError(f"{folder} has no wild/{MACHINE}.jsonl.gz")
        lists = {
            path.name: list(filter(_is_usable, path.read_text("utf-8").split("\n")))
            for path in sorted((folder / "lists").glob("*.txt"))
        }
        return cls(lists, texts)

    def sieve(self, name: str) -> Sieve:
        """Of one of the lists, or of the bundled ones, in the default profile."""
        return Sieve.starter() if name == STARTER else Sieve(self.lists[name])

    def figures(self, sieve: Sieve) -> dict[str, float]:
        """The wrong guesses per million characters, and the percent of the generated ids that is flagged."""
        size = sum(len(text) for name, texts in self.texts.items() if name != MACHINE for text in texts)
        verdicts = sieve.check_many(self.texts[MACHINE])
        return {
            WRONG_GUESSES: sum(1 for _ in self.wrong_guesses(sieve)) * 1e6 / size,
            MACHINE_FLAGGED: 100 * sum(verdict.action >= "mask" for verdict in verdicts) / len(verdicts),
        }

    def wrong_guesses(self, sieve: Sieve) -> Iterator[tuple[str, str, Match]]:
        """The source, the text and the surest hit, for each place where a masked hit holds no listed word."""
        for source, texts in self.texts.items():
            for text in texts if source != MACHINE else ():
                hits = sorted(sieve.find(text, mode="all"), key=lambda hit: hit.confidence)
                places = {hit.start: hit for hit in hits if hit.action >= "mask" and _is_guess(hit)}
                yield from ((source, text, hit) for hit in places.values())


def _is_guess(hit: Match) -> bool:
    return not any(normal(word) in normal(hit.text) for word in (hit.word, *hit.rule.aliases))


def _is_usable(line: str) -> bool:
    is_plain = "\\" not in line and not any(unicodedata.category(char) == "Cc" for char in line)
    return is_plain and len(line) < 100 and any(map(str.isalnum, line))
