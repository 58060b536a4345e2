"""Times one `find` call per message, beside the exact matchers for Python.

Lists are seeded samples of rare words from jieba's dictionary, unless one is given. Matchers take turns, every pass
gets newly made strings, and the best pass counts. A peer is timed in several set-ups, and its fastest is shown.
"""

import argparse
import gc
import gzip
import platform
import random
import time
from dataclasses import dataclass
from importlib.metadata import distribution, version
from pathlib import Path

import charts
from contenders import PEERS, Run, Setups, build_hansieve

from hansieve.rules import PROFILES

SEED = 1


@dataclass
class Contender:
    name: str
    setup: str
    run: Run
    build_seconds: float
    best_seconds: float = float("inf")
    hits: int = 0


def rare_words() -> list[str]:
    dictionary = Path(distribution("jieba").locate_file("jieba/dict.txt")).read_text("utf-8")
    rows = (line.split() for line in dictionary.splitlines())
    return sorted({word for word, count, _ in rows if int(count) <= 3 and 2 <= len(word) <= 8})


def read_messages(path: Path) -> list[bytes]:
    data = path.read_bytes()
    if path.suffix == ".gz":
        data = gzip.decompress(data)
    return [line for line in data.split(b"\n") if line]


def with_hits(lines: list[bytes], words: list[str]) -> list[bytes]:
    """Puts a listed word after every ten characters."""
    chance = random.Random(SEED)
    return [
        "".join(text[at : at + 10] + chance.choice(words) for at in range(0, len(text), 10)).encode()
        for text in map(bytes.decode, lines)
    ]


def enter(name: str, setups: Setups) -> list[Contender]:
    contenders = []
    started = time.perf_counter()
    for setup, run in setups:
        contenders.append(Contender(name, setup, run, time.perf_counter() - started))
        started = time.perf_counter()
    return contenders


def time_pass(contender: Contender, lines: list[bytes]) -> None:
    # A str keeps its UTF-8 form once a peer has asked for it; a real message arrives without one.
    messages = [line.decode() for line in lines]
    started = time.perf_counter()
    contender.hits = contender.run(messages)
    contender.best_seconds = min(contender.best_seconds, time.perf_counter() - started)


def race(words: list[str], lines: list[bytes], options: argparse.Namespace) -> list[Contender]:
    """Returns each matcher's fastest set-up."""
    contenders = []
    for profile in options.profiles:
        contenders += enter(f"hansieve {profile}", build_hansieve(words, profile))
    for peer in options.peers:
        contenders += enter(peer, PEERS[peer](words))
    # One matcher's garbage must not be collected on another's clock.
    gc.collect()
    for _ in range(options.passes):
        for contender in contenders:
            time_pass(contender, lines)
    return [
        min((each for each in contenders if each.name == name), key=lambda each: each.best_seconds)
        for name in dict.fromkeys(contender.name for contender in contenders)
    ]


def report(results: list[Contender], lines: list[bytes]) -> None:
    messages, characters = len(lines), sum(len(line.decode()) for line in lines)
    fastest_peer = min((result.best_seconds for result in results if result.name in PEERS), default=None)
    print(f"{'':20}{'ns/call':>12}{'M chars/s':>11}{'vs best peer':>14}{'hits':>9}{'build s':>9}  set-up")
    for result in results:
        seconds = result.best_seconds
        ratio = f"{fastest_peer / seconds:.2f}x" if fastest_peer else "-"
        print(
            f"{result.name:20}{seconds / messages * 1e9:12,.0f}{characters / seconds / 1e6:11.1f}"
            f"{ratio:>14}{result.hits:9,}{result.build_seconds:9.2f}  {result.setup}",
            flush=True,
        )


def positive(value: str) -> int:
    if int(value) < 1:
        raise argparse.ArgumentTypeError(f"must be 1 or more, not {value}")
    return int(value)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="UTF-8 text, one message a line; may end in .gz")
    parser.add_argument("--sizes", type=positive, nargs="+", default=[1_000, 20_000, 150_000], metavar="N")
    parser.add_argument("--profiles", nargs="+", choices=PROFILES, default=PROFILES)
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=list(PEERS))
    parser.add_argument("--passes", type=positive, default=15, metavar="N")
    parser.add_argument("--words", type=Path, help="a list, one entry a line, to use in place of the samples")
    parser.add_argument("--with-hits", action="store_true", help=with_hits.__doc__)
    parser.add_argument("--as-document", action="store_true", help="join the messages into one text")
    parser.add_argument("--chart", type=Path, metavar="SVG", help="draw the results")
    options = parser.parse_args()

    try:
        lines = read_messages(options.file)
        characters = sum(len(line.decode()) for line in lines)
        given = options.words and [line.decode() for line in read_messages(options.words)]
    except (OSError, EOFError, UnicodeDecodeError) as error:
        parser.error(f"cannot read a file: {error}")
    if not lines:
        parser.error(f"{options.file} holds no messages")
    candidates = rare_words()
    if max(options.sizes) > len(candidates):
        parser.error(f"--sizes: the dictionary has only {len(candidates):,} rare words")

    print(f"{options.file.name}: {len(lines):,} messages of {characters / len(lines):.0f} characters")
    versions = ", ".join(f"{name} {version(name)}" for name in ["hansieve", *options.peers])
    print(f"Python {platform.python_version()} on {platform.machine()}; {versions}")
    rates = {}
    for words in (
        [given] if given else [random.Random(SEED).sample(candidates, size) for size in options.sizes]
    ):
        print(f"\n{len(words):,} words, best of {options.passes} passes", flush=True)
        texts = with_hits(lines, words) if options.with_hits else lines
        texts = [b"\n".join(texts)] if options.as_document else texts
        results = race(words, texts, options)
        report(results, texts)
        rates[f"{len(words):,} words"] = {each.name: len(texts) / each.best_seconds / 1e6 for each in results}
    if options.chart:
        charts.draw(
            options.chart, "Millions of messages a second. The peers match only exact words.", rates, "{:.2f}"
        )


if __name__ == "__main__":
    main()
