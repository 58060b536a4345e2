"""Past a limit the refusal is clear, and comes before the work: these inputs would not fit in the memory cap."""

import gzip
import io
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from openpyxl import Workbook

from hansieve import Sieve, limits

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory cap")

MEBIBYTE = 2**20
# In MiB. A list is read whole, up to its own limit; text is streamed.
CAP, STREAMING_CAP = 256, 96


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("words.txt").write_bytes("赌博\n".encode())


def capped(*arguments, cap=CAP, **options):
    """The status and the errors of Python with these arguments."""
    done = subprocess.run(
        [sys.executable, *arguments],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (cap * MEBIBYTE,) * 2),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        **options,
    )
    return done.returncode, done.stderr


def assert_refused(line, message, **options):
    status, error = capped("-m", "hansieve", *line.split(), **options)
    assert (status, error.count("\n")) == (2, 1), error[-2000:]
    assert message in error
    assert len(error) < 300


def write_repeated(name, start, piece, size, end=b""):
    """A small gzip file that unpacks to `size` MiB: members that follow each other are read as one."""
    member = gzip.compress(piece * (MEBIBYTE // len(piece)))
    Path(name).write_bytes(gzip.compress(start) + member * size + gzip.compress(end))


def write_workbook(rows, strings=b"", padding=0):
    """A workbook whose sheet has this XML, with `padding` MiB in another part."""
    Workbook().save(empty := io.BytesIO())
    with (
        zipfile.ZipFile(empty) as old,
        zipfile.ZipFile("a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in set(old.namelist()) - {"xl/sharedStrings.xml"}:
            new.writestr(name, re.sub(rb"<sheetData.*?(?:/>|</sheetData>)", rows, old.read(name)))
        new.writestr("xl/sharedStrings.xml", b"<sst>%s</sst>" % strings)
        with new.open("xl/padding.xml", "w") as part:
            for _ in range(padding):
                part.write(bytes(MEBIBYTE))


def test_a_list_of_too_many_bytes():
    os.truncate("words.txt", 100 * 2**30)
    assert_refused("check -w words.txt a", "words.txt: larger than 64 MiB; split it")


def test_a_list_without_end():
    assert_refused("check -w /dev/zero a", "larger than 64 MiB")


@pytest.mark.parametrize(
    ("name", "start", "entry", "end"),
    [
        ("a.txt", b"", b"ab\n", b""),
        ("a.txt", b"", b"ab|", b""),
        ("a.csv", b"word,action\n", b"ab,\r\n", b""),
        ("a.json", b"[", b'"ab",', b'"ab"]'),
    ],
)
def test_a_list_of_too_many_entries(name, start, entry, end):
    Path(name).write_bytes(start + entry * (limits.MAX_LIST_ENTRIES + 1) + end)
    assert_refused(f"check -w {name} a", f"{name}: more than 5,000,000 lines or entries")


@pytest.mark.parametrize(
    ("name", "start", "end"), [("a.txt", "", ""), ("a.csv", "word\n", ""), ("a.json", '["', '"]')]
)
def test_an_entry_that_is_too_long(name, start, end):
    Path(name).write_bytes((start + "赌" * 3_000_000 + end).encode())
    assert_refused(f"check --strict -w {name} a", "more than 131,072" if name == "a.csv" else "limit of 256")


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (
            b'<row r="1"><c r="A1"><v>1</v></c></row><row r="1048576"><c r="XFD1048576"><v>1</v></c></row>',
            "cells",
        ),
        (
            b"<row>" + b"<c><v>1</v></c>" * 16_000 + b"</row>" + b"<row><c><v>1</v></c></row>" * 20_000,
            "cells",
        ),
        (b"".join(b'<row><c r="A%d" t="s"><v>0</v></c></row>' % row for row in range(1, 50_000)), "unpacked"),
    ],
    ids=["a far cell", "cells without references", "one long string in many cells"],
)
def test_a_small_workbook_that_would_fill_memory(rows, message):
    write_workbook(b"<sheetData>%s</sheetData>" % rows, b"<si><t>%s</t></si>" % (b"a" * 30_000))
    assert_refused(
        "check -w a.xlsx a", {"cells": "limit of 5,000,000 cells"}.get(message, "128 MiB when unpacked")
    )


def test_a_workbook_that_unpacks_to_too_much():
    write_workbook(b"<sheetData/>", padding=CAP)
    assert_refused("check -w a.xlsx a", "a.xlsx: larger than 128 MiB when unpacked")


def test_a_saved_sieve_that_is_too_large():
    Sieve(["赌博"]).save("a.sieve")
    os.truncate("a.sieve", limits.MAX_SAVED_BYTES + 1)
    assert_refused("check --sieve a.sieve a", "a.sieve: the file is past the limit of 1024 MiB")


def test_a_small_saved_sieve_comes_through_a_pipe():
    Sieve(["赌博"]).save("a.sieve")
    reading, writing = os.pipe()
    with open(writing, "wb") as pipe:
        pipe.write(Path("a.sieve").read_bytes())
    with open(reading, "rb") as pipe:
        assert capped("-m", "hansieve", "check", "--sieve", "/dev/stdin", "赌博", stdin=pipe) == (1, "")


@pytest.mark.parametrize(
    ("name", "start", "end"),
    [("a.csv.gz", b"text\n", b"\n"), ("a.jsonl.gz", b'{}\n["', b'"]\n'), ("a.json.gz", b'[\n"', b'"]')],
)
def test_a_record_that_is_too_long(name, start, end):
    write_repeated(name, start, b"a", STREAMING_CAP, end)
    assert_refused(f"scan -q -w words.txt {name}", "more than 4,194,304 characters", cap=STREAMING_CAP)


def test_a_message_that_does_not_fit_is_an_error_and_no_hit():
    write_repeated("a.gz", b"", b"a", STREAMING_CAP)
    with open("a.gz", "rb") as file:
        assert_refused("check -w words.txt", "out of memory", cap=STREAMING_CAP, stdin=file)


def test_endless_aliases():
    program = "import hansieve, itertools; hansieve.Rule('a', aliases=map(str, itertools.count()))"
    assert "RuleError: aliases has more than the limit of 1,000 words" in capped("-c", program)[1]


def test_the_docs_state_every_limit():
    page = (Path(__file__).parent.parent / "docs" / "limits.md").read_text("utf-8")
    stated = {}
    for figure, unit, name in re.findall(r"\| ([\d,]+) ?(MiB|GiB|days)?[^|]*\|[^|]*\| `(MAX_\w+)` \|", page):
        stated[name] = int(figure.replace(",", "")) * {"MiB": 2**20, "GiB": 2**30, "days": 24, "": 1}[unit]
    assert stated == {name: value for name, value in vars(limits).items() if name.startswith("MAX_")}
