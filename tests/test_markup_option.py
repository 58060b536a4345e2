"""`--markup html` on `scan` and `mask`: cells, lines and whole pages."""

import csv
import gzip
import io
import json
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st
from labelled_messages import LURE
from test_cli import on_terminal, posix_only, run, unstyled
from trained import house_classifier

from hansieve import Rule, Sieve
from hansieve.documents.lines import LONGEST_HELD
from hansieve.documents.messages import masking_splices
from hansieve.limits import MAX_RECORD
from hansieve.textio.splicing import spliced

SCAN = "scan -q -w words.txt --markup html"
MASK = "mask -q -w words.txt --markup html"
PAGE = """<!DOCTYPE html>
<title>今天天气不错</title>
<script>
  let word = "赌博";
</script>
<!--
  赌博
-->
<p>我们不去赌<b
   class="赌博">&#21338;</b>了
<img src="赌博.png"
     alt="赌博">
<li>打赌</li><li>博士</li>
"""
MASKED = PAGE.replace("去赌", "去*").replace("&#21338;", "*").replace('alt="赌博"', 'alt="**"')
HITS = '{0}:9:8: block 赌博: <p>我们不去赌<b\n{0}:12:11: block 赌博:      alt="赌博">\n'
POSTS = ['<a href="/赌博">赌</a>博, 好', "<!-- 赌博", "<p\n>赌&#21338;", "<li>赌</li><li>博</li>"]
MASKED_POSTS = ['<a href="/赌博">*</a>*, 好', "<!-- 赌博", "<p\n>**", "<li>赌</li><li>博</li>"]


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("words.txt", "赌博 B\n")
    write("page.html", PAGE)


def write(name, text):
    Path(name).write_bytes(text.encode())


def test_pages_keep_every_byte_but_the_hits_and_are_reported_by_line():
    forms = {
        "a.html": lambda text: text.encode(),
        "b.HTM": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        "c.html": lambda text: text.replace("\n", "\r").encode("gb18030"),
        "d.xhtml": lambda text: text.encode("utf-16"),
        "e.saved": lambda text: f"<!-- saved -->{text}".encode(),
    }
    Path("site").mkdir()
    for name, encode in forms.items():
        Path("site", name).write_bytes(encode(PAGE))
    assert run(f"{SCAN} site") == (1, "".join(HITS.format(Path("site", name)) for name in forms), "")
    assert run(f"{MASK} site --in-place") == (0, "", "")
    for name, encode in forms.items():
        assert Path("site", name).read_bytes() == encode(MASKED)


def test_a_page_is_known_by_its_name_or_its_start_or_by_the_option():
    body, masked_body = (text.partition("\n")[2] for text in (PAGE, MASKED))
    Path("body.html.gz").write_bytes(gzip.compress(body.encode()))
    assert run(f"{SCAN} body.html.gz")[1].startswith("body.html.gz:8:8: ")
    assert run(MASK, stdin=PAGE.encode()) == (0, MASKED, "")
    assert run(f"{MASK} --per file", stdin=body.encode()) == (0, masked_body, "")


def test_one_line_hides_nothing_in_the_next():
    posts = "<script>赌博\r\n<p>赌<b>博\n"
    assert run(MASK, stdin=posts.encode()) == (0, "<script>赌博\r\n<p>*<b>*\n", "")
    write("posts.html", posts)
    assert run(f"{SCAN} --per line posts.html") == (1, "posts.html:2:4: block 赌博: <p>赌<b>博\n", "")


def test_json_gives_a_place_to_each_hit_in_a_page():
    verdict = json.loads(run(f"{SCAN} --format jsonl page.html")[1])
    assert (verdict["file"], verdict["line"], verdict["text"]) == ("page.html", 1, MASKED)
    assert [(hit["line"], hit["column"], PAGE[hit["start"] : hit["end"]]) for hit in verdict["matches"]] == [
        (9, 8, '赌<b\n   class="赌博">&#21338;'),
        (12, 11, "赌博"),
    ]


@posix_only
def test_a_hit_in_a_page_on_a_terminal():
    shown = 'page.html:12:11: block 赌博\n  |      alt="赌博">\n  |           ^^^^\n'
    assert shown in unstyled(on_terminal(f"{SCAN} page.html"))


def test_a_minified_page_shows_only_the_text_near_a_hit():
    write("page.html", f"<p>\n{'好' * 5000}赌博{'好' * 5000}")
    assert run(f"{SCAN} page.html")[1] == f"page.html:2:5001: block 赌博: ...{'好' * 30}赌博{'好' * 30}...\n"


def test_each_cell_of_csv_is_one_text():
    def table(posts):
        csv.writer(text := io.StringIO()).writerows([("name", "body"), *(("赌博", post) for post in posts)])
        return text.getvalue()

    write("posts.csv", table(POSTS))
    assert run(f"{MASK} --column body posts.csv") == (0, table(MASKED_POSTS), "")
    places = [line.partition(": ")[0] for line in run(f"{SCAN} --column body posts.csv")[1].splitlines()]
    assert places == ["posts.csv:2[body]:15", "posts.csv:4[body]:5"]


def test_json_keeps_its_escapes():
    def lines(posts):  # as Go and PHP write them
        text = "".join(json.dumps({"body": f"a/b {post}"}) + "\n" for post in posts)
        return text.replace("<", r"\u003c").replace("/", r"\/")

    write("posts.jsonl", lines(POSTS))
    assert run(f"{MASK} posts.jsonl") == (0, lines(MASKED_POSTS), "")


def test_parquet_with_categories():
    pq.write_table(pa.table({"body": POSTS, "kind": pa.array(POSTS).dictionary_encode()}), "posts.parquet")
    assert run(f"{MASK} posts.parquet --in-place") == (0, "", "")
    table = pq.read_table("posts.parquet")
    assert table.to_pydict() == {"body": MASKED_POSTS, "kind": MASKED_POSTS}
    assert table["kind"].chunk(0).dictionary.to_pylist() == MASKED_POSTS


def test_a_replacement_is_escaped_for_html_and_then_for_the_table():
    write("posts.csv", "id;body\n1;赌<b>博</b>\n")
    masked = 'id;body\n1;"&lt;略&gt;<b></b>"\n'
    assert run(f"{MASK} --column body posts.csv --replacement <略>") == (0, masked, "")
    assert run(f"{MASK} page.html --char &")[1] == MASKED.replace("*", "&amp;")


PIECES = [
    "赌",
    "博",
    "彩",
    "<b>",
    "<p>",
    "<i title=",
    "<i alt='",
    "'",
    ">",
    "<",
    "&",
    "&amp",
    "&#21338;",
    " ",
]
PIECES += ["<xmp>", "</xmp>", "<noscript>", "</noscript>", "<title>", "</title>", "赌博", "&fjlig;", "\0"]
SIEVE = Sieve(["赌博", Rule("博彩", replacement='"略"'), Rule("彩", action="log"), "j赌"], profile="basic")


@given(st.lists(st.sampled_from(PIECES)).map("".join), st.sampled_from([None, "", "<x>"]))
def test_a_cell_is_masked_as_the_library_masks_it(text, replacement):
    verdict = SIEVE.check(text, replacement=replacement, markup="html")
    assert spliced(text, masking_splices(text, verdict.matches, "*", replacement, "html")) == verdict.text


def test_a_long_line_is_still_html_and_one_past_the_limit_is_reported():
    long, too_long = (f'赌<img src="{"x" * size}">博\n' for size in (LONGEST_HELD, MAX_RECORD))
    status, output, error = run(MASK, stdin=f"{long}{too_long}赌博".encode())
    assert (status, output) == (2, f"*{long[1:-2]}*\n{too_long}**")
    assert error.startswith(f"hansieve: <stdin>:2: a record of more than {MAX_RECORD:,} characters")


def test_a_page_past_the_limit_is_given_up_and_the_others_are_masked():
    full = "赌博<!--".ljust(MAX_RECORD - 1) + "\n"
    pages = {"full.html": full, "lines.html": f"{full}x", "line.html": f"xx{full}"}
    for name, text in pages.items():
        write(name, text)
    status, _, error = run(f"{MASK} -o out", *pages)
    fault = f"an HTML page of more than {MAX_RECORD:,} characters; split it"
    assert (status, error) == (2, f"hansieve: lines.html: {fault}\nhansieve: line.html: {fault}\n")
    assert {path.name: path.read_bytes()[:6] for path in Path("out").iterdir()} == {"full.html": b"**<!--"}


def test_a_byte_that_does_not_fit_is_reported_with_its_line_and_kept():
    Path("page.html").write_bytes(PAGE.encode() + b"\xff")
    status, output, error = run(f"{MASK} --encoding utf-8 page.html")
    assert (status, output) == (2, MASKED + "\udcff")
    assert error.startswith("hansieve: page.html:14: not UTF-8")


def test_a_flagged_page_is_reported_at_its_first_span():
    house_classifier().save("house.classifier")
    write("page.html", page := f"<p\n  class=x\n>{'<i></i>'.join(LURE)}</p>\n")
    spans = Sieve(classifier=house_classifier()).check(page, markup="html").risk.spans
    columns = [start - page.index("\n>") for start, _ in spans]
    command = f"{SCAN} --classifier house.classifier page.html"
    assert run(command)[1].startswith(f"page.html:3:{columns[0]}: review (score ")
    shown = json.loads(run(f"{command} --format jsonl")[1])["risk"]["spans"]
    assert [(span["line"], span["column"]) for span in shown] == [(3, column) for column in columns]


@pytest.mark.parametrize(
    ("command", "fault"),
    [("scan --per file", "--per needs --markup"), (f"{MASK} --per line --column a", "--per or --column")],
)
def test_per_is_refused_where_it_would_do_nothing(command, fault):
    status, _, error = run(command)
    assert (status, fault in error) == (2, True)
