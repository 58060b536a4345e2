import csv
import io

import pytest
from effort import quick
from hypothesis import given
from hypothesis import strategies as st

from hansieve import ListError, Rule
from hansieve.language.folds import is_blank
from hansieve.lists import read_rules, write_rules
from hansieve.lists.files import parse_list
from hansieve.lists.writing import to_csv, to_jsonl

PIECES = [*"a赌 '\"\\|,;=+-@#/\t\r\n\0\x1a\u2028\ufeff\ud800", "\\u{41}", "{2}", "word", "(a|b)", "''"]
texts = st.lists(st.sampled_from(PIECES), max_size=5).map("".join)
words = texts.filter(lambda text: not is_blank(text))
items = st.lists(words, max_size=2)
rules = st.builds(
    Rule,
    words,
    action=st.sampled_from(["log", "mask", "block"]),
    category=st.none() | texts,
    replacement=st.none() | texts,
    profile=st.sampled_from([None, "exact", "nickname"]),
    whole_word=st.booleans(),
    aliases=items,
    requires=items,
    unless=items,
    within=st.integers(1, 200),
    inside_words=st.booleans(),
    mild=st.booleans(),
    cues=items,
)


@pytest.mark.parametrize(("encode", "name"), [(to_csv, "a.csv"), (to_jsonl, "a.jsonl")])
@quick(200)
@given(st.lists(rules, max_size=3))
def test_every_field_comes_back(encode, name, written):
    reading = parse_list(encode(written), name)
    assert ([entry.rule for entry in reading.listed], reading.omissions) == (written, [])


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_cell_is_a_formula(delimiter):
    words = ["=1+1", "+V", "-1", "@A1", " =1", "\t=1", "a;=1", "a\t=1"]
    text = to_csv(Rule(word, category=word, aliases=[word]) for word in words).decode()
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


@pytest.mark.parametrize("name", ["words.csv", "words.JSONL"])
def test_write_rules(tmp_path, name):
    write_rules(["赌博", Rule("+V", replacement="")], tmp_path / name)
    assert read_rules(tmp_path / name) == [Rule("赌博"), Rule("+V", replacement="")]


@pytest.mark.parametrize("name", ["words.txt", "missing/words.csv"])
def test_unwritable_path(tmp_path, name):
    with pytest.raises(ListError, match="words"):
        write_rules(["赌博"], tmp_path / name)
