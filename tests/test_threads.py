"""One sieve in several threads and processes."""

import multiprocessing
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from hansieve import Rule, Sieve
from hansieve.core import snapshot

pytestmark = pytest.mark.usefixtures("scanner")

WAIT = 120  # seconds; only a deadlock takes so long
PAIRS = [("甲乙", "丙丁"), ("戊己", "庚辛")]


def numbered(count):
    return [f"词{number}号" for number in range(count)]


@pytest.fixture
def pool():
    """Threads that switch often."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(8) as executor:
        yield executor
    sys.setswitchinterval(interval)


def words_of(hits):
    return {hit.word for hit in hits}


def streamed(sieve, text):
    stream = sieve.stream()
    "".join(stream.wrap([text[:5], text[5:]]))
    return words_of(stream.verdict.matches)


# Each gives the words that it found in one state of the rules.
READERS = {
    "find": lambda sieve, text: words_of(sieve.find(text)),
    "check": lambda sieve, text: words_of(sieve.check(text).matches),
    "html": lambda sieve, text: words_of(sieve.find(text.replace("，", "<p>"), markup="html")),
    "batch": lambda sieve, text: {
        hit.word for each in sieve.check_many(text.split("，")) for hit in each.matches
    },
    "stream": streamed,
    "rules": lambda sieve, text: {rule.word for rule in sieve.rules if rule.word in text},
    "pickle": lambda sieve, text: words_of(pickle.loads(pickle.dumps(sieve)).find(text)),
}


@pytest.mark.parametrize("rules_per_edit", [1_000, 0], ids=["rebuilt", "overlaid"])
@pytest.mark.parametrize("reader", READERS)
def test_readers_see_an_edit_whole_or_not_at_all(pool, monkeypatch, scanner, reader, rules_per_edit):
    monkeypatch.setattr(snapshot, "RULES_PER_EDIT", rules_per_edit)
    sieve = Sieve(["常驻", *PAIRS[0]], profile="basic")
    # The C scanner releases the GIL for a long text.
    padding = "。" * (0 if scanner == "python" else 5_000)
    text = f"常驻，甲乙，戊己，{padding}丙丁，庚辛"
    done = Event()

    def write(pair):
        while not done.is_set():
            sieve.remove(*pair)
            sieve.add(*pair)

    def read():
        return [READERS[reader](sieve, text) for _ in range(40)]

    writers = [pool.submit(write, pair) for pair in PAIRS]
    try:
        seen = [words for job in [pool.submit(read), pool.submit(read)] for words in job.result(WAIT)]
    finally:
        done.set()
    for writer in writers:
        writer.result(WAIT)
    for words in seen:
        assert "常驻" in words
        assert [first in words for first, _ in PAIRS] == [second in words for _, second in PAIRS]


def test_a_replaced_rule_is_never_missing_or_doubled(pool, monkeypatch):
    monkeypatch.setattr(snapshot, "RULES_PER_EDIT", 0)
    sieve = Sieve(["赌博"], profile="basic")
    edits = [pool.submit(sieve.add, Rule("赌博", action=action)) for action in ["log", "block"] * 100]
    counts = {len(sieve.check("赌博").matches)}
    while not edits[-1].done():
        counts.add(len(sieve.check("赌博").matches))
    assert [edit.result(WAIT) for edit in edits] == [None] * len(edits)
    assert counts == {1}


def test_readers_see_all_of_a_replacement_or_none(pool):
    sieve = Sieve(PAIRS[0], profile="basic")
    edits = [pool.submit(sieve.replace, pair) for pair in PAIRS * 100]
    seen = set()
    while not (seen and edits[-1].done()):
        seen.add(tuple(hit.word for hit in sieve.find("甲乙，丙丁，戊己，庚辛")))
    assert [edit.result(WAIT) for edit in edits] == [None] * len(edits)
    assert seen <= set(PAIRS)


def test_writers_lose_no_edit(pool):
    words = numbered(100)
    sieve = Sieve(words[:50], profile="basic")
    edits = [
        pool.submit(edit, word)
        for pair in zip(words, words[50:], strict=False)
        for edit, word in zip((sieve.remove, sieve.add), pair, strict=True)
    ]
    for edit in edits:
        edit.result(WAIT)
    assert [hit.word for hit in sieve.find("".join(words))] == words[50:]


def use_in_child(sieve, results):
    sieve.add("新词")
    results.put([verdict.text for verdict in sieve.check_many(["煞笔和新词" + "。" * 200] * 100)])


def result_of_child(method, sieve):
    if method not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this system has no {method}")
    context = multiprocessing.get_context(method)
    results = context.Queue()
    child = context.Process(target=use_in_child, args=(sieve, results), daemon=True)
    child.start()
    texts = results.get(timeout=WAIT)
    child.join()
    return {text.rstrip("。") for text in texts}


# From 3.12 on, Python warns of any fork beside other threads.
forks = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")


@forks
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_child_process_has_a_sieve_of_its_own(method, scanner):
    sieve = Sieve(["傻逼"], profile="standard")
    sieve.check_many(["。" * 200] * 100)  # so that threads have run before the fork
    assert result_of_child(method, sieve) == {"**和**"}
    assert not sieve.contains("新词")


@forks
def test_a_fork_in_the_middle_of_an_edit(pool, monkeypatch):
    sieve, is_editing, may_go_on = Sieve(["傻逼"]), Event(), Event()
    edited = snapshot.Snapshot.edited

    def paused(*arguments):
        monkeypatch.setattr(snapshot.Snapshot, "edited", edited)
        is_editing.set()
        may_go_on.wait(WAIT)
        return edited(*arguments)

    monkeypatch.setattr(snapshot.Snapshot, "edited", paused)
    edit = pool.submit(sieve.remove, "傻逼")
    try:
        assert is_editing.wait(WAIT)
        assert result_of_child("fork", sieve) == {"**和**"}
    finally:
        may_go_on.set()
    edit.result(WAIT)
    assert sieve.rules == ()
