"""A masked file keeps no copy of the text: not in categories, statistics or metadata, nor under a repeated name."""

import base64
import json
from pathlib import Path

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from polars.testing import assert_frame_equal
from test_files import masked, run

from hansieve import Sieve, arrow

TEXTS = ["去赌博", None, "好;3;", "去賭博"]
MASKED = ["去**", None, "好;3;", "去**"]


@pytest.fixture(autouse=True)
def _words(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("words.txt").write_bytes("赌博 B\ndate R\nsex R\n".encode())


def holds_the_word(path):
    """Whether the bytes of an uncompressed file do, or its decoded Arrow schema; as UTF-8 or as JSON's escapes."""
    stored = (pq.read_metadata(path).metadata or {}).get(b"ARROW:schema", b"")
    data = Path(path).read_bytes() + base64.b64decode(stored)
    return "博".encode() in data or b"\\u535a" in data


def mask(*options):
    assert holds_the_word("in.parquet")
    assert run("mask -q in.parquet -o out.parquet", *options) == (0, b"", "")
    assert not holds_the_word("out.parquet")


def write(table, **options):
    pq.write_table(table, "in.parquet", compression="none", **options)


NESTINGS = {
    "plain": lambda kind, text: (kind, text),
    "list": lambda kind, text: (pl.List(kind), text and [text, None, text]),
    "array": lambda kind, text: (pl.Array(kind, 2), [text, None]),
    "struct": lambda kind, text: (pl.Struct({"n": pl.Int8, "t": kind}), text and {"n": 1, "t": text}),
    "deep": lambda kind, text: (pl.List(pl.Struct({"t": pl.List(kind)})), [None, {"t": [text]}, {"t": []}]),
}


@pytest.mark.parametrize("nesting", NESTINGS)
def test_polars_reads_back_masked_enums_categoricals_and_strings(nesting):
    def frame(texts, categories):
        columns = {}
        for name, kind in {"e": pl.Enum(categories), "c": pl.Categorical, "s": pl.String}.items():
            cells = [NESTINGS[nesting](kind, text) for text in texts]
            columns[name] = pl.Series([cell for _, cell in cells], dtype=cells[0][0])
        return pl.DataFrame(columns)

    categories = ["", "去賭博", "未用", "好;3;", "去赌博", "赌博未用"]
    frame(TEXTS, categories).write_parquet("in.parquet", compression="uncompressed", row_group_size=2)
    mask()
    assert_frame_equal(pl.read_parquet("out.parquet"), frame(MASKED, ["", "去**", "未用", "好;3;", "**未用"]))


@pytest.mark.parametrize("rows", [0, 300])
def test_an_enum_that_shrinks_to_a_narrower_type(rows):
    categories = [f"{number % 100}赌{'-' * (number // 100)}博" for number in range(300)]
    series = pl.Series("e", categories[:rows], pl.Enum(categories))
    series.to_frame().write_parquet("in.parquet", compression="uncompressed")
    mask("--replacement", "[略]")
    expected = [f"{number}[略]" for number in range(100)]
    column = pl.read_parquet("out.parquet")["e"]
    assert (column.dtype, column.to_list()) == (pl.Enum(expected), (expected * 3)[:rows])


def write_enum(key, categories):
    column = pa.array(["去赌博"]).dictionary_encode()
    write(pa.table([column], pa.schema([pa.field("e", column.type, metadata={key: categories})])))


def test_an_enum_from_an_older_polars():
    write_enum("_PL_ENUM_VALUES", "3;好9;去赌博")
    mask()
    column = pl.read_parquet("out.parquet")["e"]
    assert (column.dtype, column.to_list()) == (pl.Enum(["好", "去**"]), ["去**"])


@pytest.mark.parametrize("categories", ["去赌博", "-3;去赌博", "8;去赌博"])
def test_damaged_categories_are_not_passed_on(categories):
    write_enum("_PL_ENUM_VALUES2", categories)
    status, _, error = run("mask -q in.parquet -o out.parquet")
    assert (status, "in.parquet: not readable as Parquet" in error) == (2, True)
    assert not Path("out.parquet").exists()


def test_other_columns_stay_and_categories_are_not_messages():
    kind = pl.Enum(["去赌博", "赌博未用"])
    frame = pl.DataFrame({"a": ["去赌博"], "a.b": ["去赌博"]}, dict.fromkeys(["a", "a.b"], kind))
    frame.write_parquet("in.parquet")
    output = run("mask -q in.parquet -o out.parquet --column a --format jsonl")[1]
    assert [json.loads(line)["text"] for line in output.splitlines()] == ["去**"]
    result = pl.read_parquet("out.parquet")
    assert (result.row(0), result["a.b"].dtype) == (("去**", "去赌博"), kind)


@pytest.mark.parametrize("ordered", [True, False])
def test_pandas_keeps_its_index_and_the_order_of_its_categories(ordered):
    def frame(word):
        # The first batch of rows uses only the last category.
        texts = ["高"] * 20_000 + [f"去{word}", None, "低"]
        column = pd.Categorical(texts, ["低", "未用", f"去{word}", f"{word}未用", "高"], ordered)
        made = pd.DataFrame({"kind": column}, index=pd.Index([f"{word}吧"] * len(texts), name="title"))
        made.attrs = {"sample": f"去{word}", "source": "论坛"}
        return made

    frame("赌博").to_parquet("in.parquet", compression=None)
    mask()
    result = pd.read_parquet("out.parquet")
    pd.testing.assert_frame_equal(result, frame("**"))
    assert result.attrs == frame("**").attrs


def test_a_large_dictionary_keeps_only_the_values_in_use():
    values = ["赌博未用", "去赌博", *map(str, range(20_000))]
    write(pa.table({"kind": pa.DictionaryArray.from_arrays(pa.array([2, None, 1], pa.int32()), values)}))
    mask()
    [column] = pq.read_table("out.parquet")["kind"].chunks
    assert (column.to_pylist(), column.dictionary.to_pylist()) == (["0", None, "去**"], ["去**", "0"])


@pytest.mark.parametrize("store_schema", [True, False])
def test_statistics_page_indexes_and_other_writers_metadata(store_schema):
    def metadata(text):
        labels = {"name": "sex", "type": "date", "metadata": {"vals": ["好", text]}}
        return {b"labels": json.dumps(labels).encode(), b"max": text.encode(), b"raw": b"\xff", b"n": b"1.50"}

    schema = pa.schema([pa.field("sex", pa.string(), metadata=metadata("去赌博"))], metadata("去赌博"))
    options = {"compression": "none", "write_page_index": True, "store_schema": store_schema}
    with pq.ParquetWriter("in.parquet", schema, **options) as writer:
        writer.write_table(pa.table([["去赌博", "sex", "date"]], schema))
        writer.add_key_value_metadata(metadata("去赌博"))
    mask()
    result = pq.ParquetFile("out.parquet")
    assert result.metadata.row_group(0).column(0).statistics.max == "去**"
    assert metadata("去**").items() <= result.metadata.metadata.items()
    assert result.schema_arrow.field(0).metadata == (metadata("去**") if store_schema else None)


def test_nested_strings_are_named_by_their_paths():
    def table(word):
        posts = [[{"at": 1, "text": "好"}, {"at": 2, "text": word}], None, [None, {"at": 3, "text": word}]]
        notes = pa.array([None, [("k", word), ("赌博", None)], []], pa.map_(pa.string(), pa.string()))
        return pa.table({"posts": posts, "notes": notes})

    write(table("赌博"))
    places = [line.split(": ")[0] for line in run("scan -q in.parquet")[1].decode().splitlines()]
    assert places == [f"in.parquet:{each}:1" for each in ("1[posts.text]", "2[notes.value]", "3[posts.text]")]
    assert run("mask -q in.parquet --column posts.text --column notes -o out.parquet")[0] == 0
    assert pq.read_table("out.parquet").equals(table("**"))
    assert "'posts.text', 'notes.value'" in run("scan in.parquet --column posts.at")[2]


def test_parquet_columns_of_one_name():
    write(pa.table([["赌博"], ["去赌博"]], names=["text", "text"]))
    mask("--column", "text")
    assert [each.to_pylist() for each in pq.ParquetFile("out.parquet").read().columns] == [["**"], ["去**"]]


@pytest.mark.parametrize(
    ("name", "document"),
    [
        ("a.json", '{"text": "@", "text": "去@", "t\\u0065xt": ["@"]}'),
        ("a.jsonl", '{"text": "@", "text": "去@", "t\\u0065xt": ["@"]}\n'),
        ("a.csv", "text,text, Text\n@,去@,@\n"),
    ],
)
def test_a_repeated_key_or_column_is_masked_each_time(name, document):
    assert masked(name, document.replace("@", "赌博"), "--column=text") == (
        0,
        document.replace("@", "**"),
        "",
    )


def test_a_checked_enum_leaves_its_categories_behind():
    table = arrow.check(Sieve(["赌博"]), pl.Series(TEXTS, dtype=pl.Enum(["赌博未用", *filter(None, TEXTS)])))
    write(table.drop_columns("hits"))
    assert pl.read_parquet("in.parquet")["text"].to_list() == MASKED
    assert not holds_the_word("in.parquet")
