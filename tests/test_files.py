"""Files come out of `mask` as they went in, but for the hits."""

import bz2
import gzip
import json
import lzma
import subprocess
import sys
import tarfile
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from hansieve import Sieve
from hansieve.documents.lines import LONGEST_HELD
from hansieve.limits import MAX_RECORD

TEXT = "今天天气不错，我们不去赌博。\r\n第二行也很普通\r最后一行\n"


@pytest.fixture(autouse=True)
def _words(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("words.txt").write_bytes("赌博 B\nfuck R\n".encode())


def run(line, *arguments, stdin=b""):
    command = [sys.executable, "-m", "hansieve", *line.split(), *arguments, "-w", "words.txt"]
    done = subprocess.run([*command, "--profile", "basic"], input=stdin, capture_output=True)
    return done.returncode, done.stdout, done.stderr.decode()


def masked(name, text, *options):
    Path(name).write_bytes(text.encode())
    status, output, error = run("mask -q", name, *options)
    return status, output.decode(), error


def test_a_folder_keeps_its_encodings_and_compression():
    files = {
        "utf8.txt": (TEXT, "utf-8"),
        "marked.txt": ("\ufeff" + TEXT, "utf-8"),
        "sub/gb.txt": (TEXT, "gb18030"),
        "sub/late.txt.gz": ("plain\n" * 30_000 + TEXT, "gb18030"),
        "le.txt.gz": ("\ufeff" + TEXT, "utf-16-le"),
        "be.txt": ("\ufeff" + TEXT, "utf-16-be"),
        "unmarked.txt": (TEXT, "utf-16-le"),
        "empty.txt": ("", "utf-8"),
    }
    Path("in/sub").mkdir(parents=True)
    Path("in/.hidden").write_bytes(TEXT.encode())
    for name, (text, encoding) in files.items():
        Path("in", name).write_bytes((gzip.compress if name.endswith("gz") else bytes)(text.encode(encoding)))
    assert run("audit in")[1].startswith(b"7 hits")
    assert run("mask -q in -o out --char 口") == run("mask -q in --in-place --char 口") == (0, b"", "")
    for name, (text, encoding) in files.items():
        for folder in ("in", "out"):
            data = (gzip.decompress if name.endswith("gz") else bytes)(Path(folder, name).read_bytes())
            assert data == text.replace("赌博", "口口").encode(encoding)
    assert Path("in/.hidden").read_bytes() == TEXT.encode()


@pytest.mark.parametrize(("encoding", "options"), [("gb18030", ""), ("euc-jp", "--encoding euc-jp")])
def test_a_pipe_keeps_its_encoding(encoding, options):
    text = "今天天气不错，fuck" if encoding == "gb18030" else "こんにちは fuck"
    expected = text.replace("fuck", "****").encode(encoding)
    assert run(f"mask -q {options}", stdin=text.encode(encoding)) == (0, expected, "")


def test_a_damaged_file_is_not_replaced():
    data = gzip.compress(TEXT.encode() * 5_000)[:-20]
    Path("cut.gz").write_bytes(data)
    assert run("mask --in-place cut.gz")[0] == 2
    assert Path("cut.gz").read_bytes() == data
    assert sorted(path.name for path in Path().iterdir()) == ["cut.gz", "words.txt"]


def test_long_lines_give_the_result_of_check():
    long = ("好" * 5_000 + '赌"博') * (3 * LONGEST_HELD // 5_000)
    lines = ["赌博", long, long, "fuck", long]
    sieve = Sieve.from_files("words.txt", profile="basic")
    assert masked("a.txt", "\r\n".join(lines)) == (0, "\r\n".join(map(sieve.mask, lines)), "")
    verdicts = [
        {"file": "a.txt", "line": at, **sieve.check(line).to_dict()} for at, line in enumerate(lines, 1)
    ]
    assert list(map(json.loads, run("scan a.txt --format jsonl")[1].splitlines())) == verdicts
    reported = run("scan a.txt")[1].decode().splitlines()
    assert reported[-1] == f'a.txt:5:{len(long) - 2}: block 赌博: ...{"好" * 30}赌"博'


@pytest.mark.parametrize("delimiter", ",;\t|")
def test_csv_changes_only_the_chosen_cells(delimiter):
    rows = ["Report", "", "id,Text ,note", '01,"a ""{0}""\r\nb",赌博', '2, "{0}" ,""', '3,5" {0},', "4,,"]
    table = "\r\n".join(rows).replace(",", delimiter)
    assert masked("a.csv", table.format("赌博"), "--column=text") == (0, table.format("**"), "")


def test_csv_cells_may_cross_a_read():
    table = "id,text\n" + '1,"a\n\n{0}\n"\n' * 20_000
    assert masked("a.csv", table.format("赌博"), "--column=text") == (0, table.format("**"), "")


@pytest.mark.parametrize(
    ("cell", "option", "expected"),
    [
        ("赌博=1+1", "--replacement=", "'=1+1"),
        ("赌博", "--char=-", "'--"),
        ("-1 赌博", "--char=*", "-1 **"),
        ("去赌博", '--replacement=a,"', '"去a,"""'),
        ('赌博"a', "--replacement=", '"""a"'),
        ("赌博", "--replacement=", '""'),
    ],
)
def test_a_masked_cell_stays_one_cell_of_text(cell, option, expected):
    assert masked("a.csv", f"text\n{cell}\n", option) == (0, f"text\n{expected}\n", "")


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("a.csv", 'id,text\n1,"open\n2,"{0}"\n'),
        ("a.csv", 'id,text\n1,"open\n2,{0}'),
        ("a.csv", "id,text\n1,{0},more\n2,{0}"),
        ("a.csv", "id,text\nLONG\n2,{0}"),
        ("a.jsonl", '{{}}\n{{"text": \n{{"text": "{0}"}}'),
        ("a.jsonl", '{{}}\nLONG\n{{"text": "{0}"}}'),
    ],
)
def test_a_bad_row_is_reported_and_kept(name, table):
    table = table.replace("LONG", "x" * (MAX_RECORD + 1))
    status, output, error = masked(name, table.format("赌博"), "--column=text")
    assert (status, error.count("\n"), output == table.format("**")) == (2, 1, True)
    assert f"{name}:2: " in error


def test_json_lines_change_only_the_hits():
    line = (
        r'{ "n":1.50E+3, "赌博":"赌博","text" : "\ud83d\ude00\/\u597D%s\n", "u":[{"name":"%s"}] }' + "\r\n\n"
    )
    result = masked("a.jsonl", line % (r"\u8d4c\u535a", "赌博"), "--column=text", "--column=u.name")
    assert result == (0, line % ("**", "**"), "")
    assert "no record has the key 'txet'" in run("scan a.jsonl --column txet")[2]


@pytest.mark.parametrize("store_schema", [True, False])
def test_parquet_keeps_its_schema_metadata_and_nulls(store_schema):
    def write(name, word):
        texts = [f"去{word}", None, "好"]
        columns = {
            "text": pa.array(texts, pa.large_string()),
            "kind": pa.array(texts).dictionary_encode(),
            "other": ["赌博"] * 3,
            "when": pa.array([1, None, 3], pa.timestamp("ns")),
            "list": [[1], None, []],
        }
        table = pa.table(columns).replace_schema_metadata({"origin": "test"})
        pq.write_table(table, name, compression="zstd", store_schema=store_schema)

    write("in.parquet", "赌博")
    write("expected.parquet", "**")
    assert run("mask -q in.parquet --column text --column kind -o out.parquet") == (0, b"", "")
    assert pq.read_table("out.parquet").equals(pq.read_table("expected.parquet"), check_metadata=True)
    assert pq.read_metadata("out.parquet").row_group(0).column(0).compression == "ZSTD"
    assert run("scan in.parquet --column text")[1].startswith(b"in.parquet:1[text]:2: block")
    assert "no column of strings 'when'" in run("scan in.parquet --column when")[2]


def test_damaged_parquet_is_named():
    pq.write_table(pa.table({"text": ["赌博"]}), "a.parquet")
    data = Path("a.parquet").read_bytes()
    Path("a.parquet").write_bytes(data[:-60] + b"\xff" * 52 + data[-8:])
    Path("b.parquet").write_bytes(data[:-60])
    status, _, error = run("mask --in-place a.parquet b.parquet")
    assert (status, error.count(".parquet: not readable as Parquet")) == (2, 2)


@pytest.mark.parametrize("name", ["a.json", "a.export"])
@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("escapes", [True, False])
def test_a_json_document_changes_only_in_its_hits(name, indent, escapes):
    def document(word):
        rows = [
            {"赌博": "赌博", "n": [-1.5e30, None, True, False], "user": {"text": [f'好"\\{word}']}}
        ] * 6_000
        return json.dumps([*rows, {"user": {"text": word}}], indent=indent, ensure_ascii=escapes) + "\n"

    assert masked(name, document("赌博"), "--column=user.text") == (0, document("**"), "")


def test_a_hit_in_json_never_spans_two_strings():
    assert masked("a.json", '["赌","博",\n"fuck"]') == (0, '["赌","博",\n"****"]', "")
    assert run("scan -q a.json")[1] == b"a.json:2:1: mask fuck: fuck\n"
    assert "no record has the key 'text'" in run("scan a.json --column text")[2]


@pytest.mark.parametrize("broken", ["赌博]", "fuck]", '"fuck\n]', '"fuck', '"\\x"]', '"a"}', "1", "[" * 2000])
def test_broken_json_is_named_and_not_replaced(broken):
    data = f'["赌博",\n{broken}'.encode()
    Path("a.json").write_bytes(data)
    status, _, error = run("mask -q --in-place a.json")
    assert (status, Path("a.json").read_bytes()) == (2, data)
    assert "a.json:2: not valid JSON" in error


def test_archives_are_named_and_not_passed_as_clean():
    Path("a.xz").write_bytes(lzma.compress(TEXT.encode()))
    Path("a.bz2").write_bytes(bz2.compress(TEXT.encode()))
    with tarfile.open("a.tgz", "w:gz") as archive:
        archive.add("words.txt")
    status, output, error = run("mask -q a.xz a.bz2 a.tgz")
    assert (status, output, error.count("not with gzip"), error.count("a tar archive")) == (2, b"", 2, 1)
