"""Damaged word lists. Each is refused with its name, or gives rules that work and can be written and read back."""

import io
import zipfile
from functools import cache
from pathlib import Path

from hansieve import ListError, Sieve
from hansieve.curation.lint import lint
from hansieve.lists.files import parse_list
from hansieve.lists.workbooks import XLS_MAGIC, ZIP_MAGIC
from hansieve.lists.writing import to_csv, to_jsonl

from .mutation import mutated, overwritten

FOLDER = Path(__file__).parent.parent / "data" / "lists"
ENCODINGS = ["utf-8", "utf-8", "utf-8", "utf-8-sig", "gb18030", "big5", "utf-16", "utf-16-be", "utf-32"]
TEXT_PIECES = [
    *"\n\r\t ,，;|、\"'#=*\\{}[]:B1\0\x1a\x85\u2028\u200b\u0301\ufeff\ud800²赌😀",
    *(
        "\r\n",
        " B",
        "\tE",
        "=>",
        "={MOD}",
        "```\n",
        "sep=;\n",
        "sep=\\\n",
        "\\u{D800}",
        "\\u{110000}",
        "\\ud800",
        "''",
    ),
    *("{2}", "[type:a]\n", "[/type]\n", " a,b", " 1", "\x16", "\v", "- ", ": ", "(a|b)", "/", '"match": '),
    *(
        "word",
        "action",
        "aliases",
        "requires",
        "within",
        "状态",
        "敏感词",
        "禁止",
        "true",
        "null",
        "NaN",
        "1e999",
    ),
    *(
        '{"word": ',
        '"within": ',
        '"aliases": [',
        '"profile": ',
        "word,aliases,unless,within\n",
        "合计,1\n",
        "&amp;",
    ),
]
XML_PIECES = [
    *(
        b"<",
        b">",
        b'"',
        b"&",
        b"&#0;",
        b"9",
        b"Z",
        b"-",
        b"\xff",
        b' r="A1"',
        b' t="s"',
        b' t="d"',
        b' s="9"',
    ),
    *(
        b"<c/>",
        b"<c><v>1</v></c>",
        b"<row>",
        b"</row>",
        b"<row><c><v>1</v></c></row>",
        b"<v>1e999</v>",
        b"<si/>",
    ),
    *(b'<mergeCell ref="A1:XFD1048576"/>', b'<mergeCells><mergeCell ref="C9:A1"/></mergeCells>'),
]


@cache
def samples():
    return [(path.suffix, path.read_bytes()) for path in sorted(FOLDER.glob("[!.]*"))]


def damaged_workbook(random, data):
    if data.startswith(XLS_MAGIC) or random.random() < 0.15:
        return overwritten(random, data)
    written = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(written, "w") as new:
        names = old.namelist()
        chosen = random.choices(names, [10 if "sheet" in name else 1 for name in names])[0]
        for name in names:
            part = mutated(random, old.read(name), XML_PIECES) if name == chosen else old.read(name)
            new.writestr(zipfile.ZipInfo(name), part)
    return written.getvalue()


def damaged_text(random, data):
    try:
        text = data.decode()
    except UnicodeError:
        return mutated(random, data, [b"\0", b"\n", b",", random.randbytes(1), random.randbytes(2)])
    if random.random() < 0.2:
        text += random.choice(samples())[1].decode(errors="ignore")[:200]
    encoding = random.choice(ENCODINGS)
    data = mutated(random, text, TEXT_PIECES).encode(
        encoding, "surrogatepass" if "utf" in encoding else "ignore"
    )
    return overwritten(random, data) if random.random() < 0.1 else data


def check(random):
    is_workbook = random.random() < 0.3
    suffix, data = random.choice(
        [each for each in samples() if each[1].startswith((ZIP_MAGIC, XLS_MAGIC)) == is_workbook]
    )
    data = damaged_workbook(random, data) if is_workbook else damaged_text(random, data)
    name = "list" + random.choice([suffix] * 8 + [".txt", ".csv", ".tsv", ".json", ".yml"])
    encoding = random.choice([None] * 60 + ENCODINGS)
    try:
        reading = parse_list(data, name, encoding=encoding, of_phrases=random.random() < 0.1)
    except ListError as error:
        message = str(error)
    else:
        use(reading)
        return "workbook read" if is_workbook else "text read"
    assert message.startswith(name), message
    return "workbook refused" if is_workbook else "text refused"


def use(reading):
    entries = reading.listed
    assert all(str(each).startswith(reading.file) and each.line >= 1 for each in reading.omissions)
    rules = [entry.rule for entry in entries]
    assert all(entry.line >= 1 for entry in entries)
    for data, name in ((to_csv(rules), "again.csv"), (to_jsonl(rules), "again.jsonl")):
        again = parse_list(data, name)
        assert ([entry.rule for entry in again.listed], again.omissions) == (rules, []), data
    Sieve(rules)
    for finding in lint(entries, omissions=reading.omissions):
        finding.to_dict()
