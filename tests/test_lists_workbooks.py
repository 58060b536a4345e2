import datetime
import io
import sys
from pathlib import Path

import pytest
from openpyxl import Workbook

from hansieve import ListError, Rule
from hansieve.lists.files import parse_list


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def book_of(**cells):
    book = Workbook()
    for place, value in cells.items():
        book.active[place] = value
    return book


def test_sheets_and_merged_cells():
    book = book_of(B2="分类", C2="敏感词", B3="辱骂", C3=250, C4="笨蛋")
    book.active.merge_cells("B3:B4")
    book.create_sheet("Read me")["A1"] = "Ask before you edit"
    more = book.create_sheet("more")
    more["A1"], more["A2"] = "word", "spam"
    assert parse_list(saved(book), "a.xlsx").listed == [
        (Rule("250", category="辱骂"), "a.xlsx[Sheet]", 3),
        (Rule("笨蛋", category="辱骂"), "a.xlsx[Sheet]", 4),
        (Rule("spam"), "a.xlsx[more]", 2),
    ]


@pytest.mark.parametrize("cell", ["A2", "B2"])
@pytest.mark.parametrize("lost", [datetime.date(2020, 1, 2), "#NAME?"])
def test_a_row_with_a_lost_cell_is_left_out(cell, lost):
    book = book_of(**{"A1": "word", "B1": "requires", "A2": "ham", "A3": "spam", cell: lost})
    reading = parse_list(saved(book), "a.xlsx")
    assert reading.listed == [(Rule("spam"), "a.xlsx", 3)]
    assert [(each.line, each.cause) for each in reading.omissions] == [(2, "lost-cell")]


def test_a_workbook_that_makes_the_reader_panic():
    data = bytearray((Path(__file__).parent / "data" / "lists" / "old-sheet.xls").read_bytes())
    data[2057] = 2
    with pytest.raises(ListError, match="not a readable workbook"):
        parse_list(bytes(data), "a.xls")


def test_a_cut_workbook():
    with pytest.raises(ListError, match="not a readable workbook"):
        parse_list(saved(book_of(A1="spam"))[:-40], "a.xlsx")


def test_without_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    with pytest.raises(ListError, match=r"hansieve\[excel\]"):
        parse_list(saved(book_of(A1="spam")), "a.xlsx")
