"""`hansieve.arrow`: every kind of string column gives what `check` gives."""

import importlib
import sys

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from labelled_messages import INNOCENT, LURE
from trained import house_classifier

from hansieve import Error, Rule, Sieve, arrow

TEXTS = ["😀去赌 博吧", None, "", "你好", "FUCK 赌博", "a\0b 广告", None, "你好"]
COLUMNS = {
    "string": pa.array,
    "large_string": lambda texts: pa.array(texts, pa.large_string()),
    "string_view": lambda texts: pa.array(texts, pa.string_view()),
    "sliced": lambda texts: pa.array(["赌博", *texts, "赌博"])[1:-1],
    "chunked": lambda texts: pa.chunked_array([texts[:3], [], texts[3:]], pa.string()),
    "dictionary": lambda texts: pa.array(texts).dictionary_encode(),
    "null in the dictionary": lambda texts: pa.array(texts).dictionary_encode(null_encoding="encode"),
    "pandas object": pd.Series,
    "pandas NaN": lambda texts: pd.Series([float("nan") if text is None else text for text in texts]),
    "pandas string": lambda texts: pd.Series(texts, dtype="string[pyarrow]"),
    "pandas category": lambda texts: pd.Series(texts, dtype="category"),
    "polars": pl.Series,
    "polars categorical": lambda texts: pl.Series(texts, dtype=pl.Categorical),
}


@pytest.fixture
def sieve(scanner):
    return Sieve(["fuck", Rule("赌博", action="block", category="gambling"), Rule("广告", action="log")])


def expected(sieve, texts):
    nulls = dict.fromkeys(["action", "text", "matches"])
    verdicts = [nulls if text is None else sieve.check(text).to_dict() for text in texts]
    return [{"action": v["action"], "text": v["text"], "hits": v["matches"]} for v in verdicts]


def test_a_classifier_adds_a_column_of_risks():
    plain = Sieve(["fuck"])
    sieve = plain.copy(classifier=house_classifier())
    texts = [f"😀{LURE}", None, INNOCENT, ""]
    table = arrow.check(sieve, pa.array(texts))
    risks = [None if text is None else sieve.check(text).risk.to_dict() for text in texts]
    assert table["risk"].to_pylist() == pl.DataFrame(table)["risk"].to_list() == risks
    assert table["action"].to_pylist() == ["review", None, "pass", "pass"]
    assert (
        arrow.check(sieve, pa.array([])).schema == arrow.check(sieve, pa.array([None])).schema == table.schema
    )
    assert arrow.check(plain, pa.array(texts)).column_names == ["action", "text", "hits"]


@pytest.mark.parametrize("kind", COLUMNS)
@pytest.mark.parametrize("texts", [TEXTS, [None, None], []], ids=["texts", "nulls", "empty"])
def test_a_column_gives_what_check_gives(sieve, kind, texts):
    table = arrow.check(sieve, COLUMNS[kind](texts))
    table.validate(full=True)
    assert table.to_pylist() == expected(sieve, texts)
    assert table.schema == arrow.check(sieve, pa.array(TEXTS)).schema


@pytest.mark.parametrize("kind", COLUMNS)
def test_batches_are_bounded(sieve, kind, monkeypatch):
    monkeypatch.setattr(arrow, "_BATCH_ROWS", 4)
    monkeypatch.setattr(arrow, "_BATCH_BYTES", 20)
    batches = []

    class Watched(Sieve):
        def check_many(self, texts):
            batches.append(texts)
            return super().check_many(texts)

    texts = [*TEXTS, "赌博" * 20, *TEXTS, *"123456789"]
    assert arrow.check(Watched(sieve.rules), COLUMNS[kind](texts)).to_pylist() == expected(sieve, texts)
    assert max(map(len, batches)) == 4
    assert [batch for batch in batches if len("".join(batch).encode()) > 20] == [["赌博" * 20]]


@pytest.mark.parametrize(
    ("column", "message"),
    [
        ("赌博", "not str"),
        (["赌博"], "Sieve.check_many"),
        (pa.array([1]), "not int64"),
        (pa.array([b"a"]), "not binary"),
        (pa.array([1.5, None]), "not double"),
        (pa.array([1]).dictionary_encode(), "not dictionary"),
        (pd.Series(["a", 1]), "only strings and nulls"),
        (pd.Series([1, "a"]), "only strings and nulls"),
        (pa.table({"body": ["a"]}), "pick one of.*body"),
        (pd.DataFrame({"body": ["a"]}), "pick one of.*body"),
        (pl.DataFrame({"body": ["a"]}), "pick one of.*body"),
    ],
)
def test_other_columns_are_refused(column, message):
    with pytest.raises(TypeError, match=message):
        arrow.check(Sieve(), column)


def test_swapped_arguments_are_refused():
    with pytest.raises(TypeError, match="sieve must be Sieve"):
        arrow.check(pa.array(TEXTS), Sieve())


def test_broken_text_is_reported():
    broken = pa.array([b"a", None, b"b\xff"]).view(pa.string())
    with pytest.raises(Error, match=r"row 3 .* not UTF-8"):
        arrow.check(Sieve(), pa.chunked_array([pa.array(["a"]), broken]))
    with pytest.raises(Error, match="surrogates"):
        arrow.check(Sieve(), pd.Series(["\ud83d"], dtype=object))


@pytest.mark.parametrize(
    ("extra", "missing"), [("arrow", "pyarrow"), ("spark", "pyarrow"), ("spark", "pyspark.sql")]
)
def test_a_missing_extra_names_its_command(extra, missing, monkeypatch):
    monkeypatch.delitem(sys.modules, f"hansieve.{extra}", raising=False)
    monkeypatch.setitem(sys.modules, missing, None)
    with pytest.raises(ImportError, match=rf"pip install 'hansieve\[{extra}\]'"):
        importlib.import_module(f"hansieve.{extra}")
