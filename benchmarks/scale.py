"""Measures building, loading, editing, start-up and worst cases, each as a ratio within the same run."""

import argparse
import gc
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import daachorse
from speed import SEED, rare_words

from hansieve import Sieve

FIRST_VERDICT = "from hansieve import Sieve; assert Sieve(['赌博', 'fuck']).check('du博').matches"
PEAK_MEMORY = """
import resource, sys
from hansieve import Sieve
words = sys.stdin.read().split()
before = int(open("/proc/self/statm").read().split()[1]) * resource.getpagesize()
sieve = Sieve(words)
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(int(peak.split()[1]) * 1024 - before)
"""


def seconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    kept = action()  # freed off the clock
    elapsed = time.perf_counter() - started
    del kept
    return elapsed


def best_of(rounds: int, *actions: Callable[[], object]) -> list[float]:
    """The actions take turns, so that a busy moment slows them alike."""
    gc.collect()
    return [
        min(times)
        for times in zip(*([seconds(action) for action in actions] for _ in range(rounds)), strict=True)
    ]


def show(name: str, measured: float, reference: float, reference_name: str) -> None:
    print(f"{name:44}{measured * 1e3:10.2f} ms{measured / reference:10.4g} x {reference_name}", flush=True)


def building() -> None:
    words = random.Random(SEED).sample(rare_words(), 151_000)
    words, others = words[:150_000], words[150_000:]
    sieve = Sieve(words)
    with tempfile.TemporaryDirectory() as folder:
        sieve.save(path := Path(folder, "saved"))
        build, peer, load = best_of(
            7,
            lambda: Sieve(words),
            lambda: daachorse.CharwiseDoubleArrayAhoCorasick(words),
            lambda: Sieve.load(path),
        )
    show("build 150,000 words", build, peer, "daachorse's build")
    print(f"{'load them':44}{load * 1e3:10.2f} ms{build / load:10.4g} x as fast as building")
    show(
        "add one, median of 1,000",
        statistics.median(seconds(lambda w=w: sieve.add(w)) for w in others),
        build,
        "build",
    )
    removals = (seconds(lambda w=w: sieve.remove(w)) for w in words[:1000])
    show("remove one, median of 1,000", statistics.median(removals), build, "build")


def million() -> None:
    chance, rare = random.Random(SEED), rare_words()
    joined = (chance.choice(rare)[:3] + chance.choice(rare)[:2] for _ in range(1_100_000))
    words = list(dict.fromkeys(joined))[:1_000_000]
    tenth = words[:100_000]
    small, large = best_of(3, lambda: Sieve(tenth), lambda: Sieve(words))
    show(f"build {len(words):,} words", large, small, "100,000 words")
    if sys.platform == "linux":
        peak = subprocess.check_output([sys.executable, "-c", PEAK_MEMORY], input="\n".join(words).encode())
        print(f"{'its peak memory above the input':44}{int(peak) / 1e6:10.0f} MB")


def starting() -> None:
    def python(code: str) -> Callable[[], object]:
        return lambda: subprocess.run([sys.executable, "-c", code], check=True)

    show(
        "from start to the first verdict",
        *best_of(15, python(FIRST_VERDICT), python("import asyncio")),
        "import asyncio",
    )


def worst_cases() -> None:
    usual = Sieve(["赌博", "傻逼", "哈哈哈哈哈哈嘿", "赌博网站大全", "fuck", "asshole", "a*b", "C++"])
    prefixes = Sieve(["哈" * length + last for length in range(2, 200) for last in "嘿嘻呵"])
    stars = Sieve(["*".join("1" * length) + "*2" for length in range(1, 20)] + ["*".join("啊" * 30) + "*哦"])
    dividers = Sieve(["-" * 40, "-" * 60 + "+"])
    cases = {
        "one character repeated": (usual, "哈"),
        "one letter repeated": (usual, "a"),
        "one rare character repeated": (usual, "覩"),
        "endless noise": (usual, "*$@-+"),
        "endless hidden characters": (usual, "赌" + "\u200b" * 5000),
        "near misses": (usual, "赌博网站大fuc asshol "),
        "pinyin": (usual, "dubshabdu "),
        "all hits": (usual, "赌博煞笔 f*ck "),
        "shared prefixes": (prefixes, "哈"),
        "many stars, digits": (stars, "1"),
        "many stars, Han": (stars, "啊 "),
        "a listed line of dashes": (dividers, "-"),
    }
    for name, (sieve, piece) in cases.items():
        short, long = ((piece * size)[:size] for size in (10_000, 100_000))
        times = best_of(3, lambda s=sieve, t=long: s.check(t), lambda s=sieve, t=short: s.check(t))
        show(f"{name}, 100,000 characters", *times, "a tenth of them")


def main() -> None:
    parts = {part.__name__: part for part in (building, million, starting, worst_cases)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    for name in parser.parse_args().only:
        parts[name]()


if __name__ == "__main__":
    main()
