"""`markup="html"` as callers see it."""

import pickle
import subprocess
import sys

import pytest

from hansieve import Rule, Sieve
from hansieve.errors import OptionError

pytestmark = pytest.mark.usefixtures("scanner")


def sieve(*rules, **options):
    return Sieve(rules or ["笨蛋", "赌*博", "darn"], profile="basic", **options)


@pytest.mark.parametrize(
    ("source", "want"),
    [
        ("&#x7b28&#34507;", "**"),
        ("&#" + "0" * 5000 + "31528;蛋", "**"),
        ("笨<!-- x --><x-y>\0蛋", "*<!-- x --><x-y>\0*"),
        ("笨</div>蛋", "*</div>*"),
        ("<li><li></li>笨</li>蛋", "<li><li></li>*</li>*"),
        ("笨<script>笨蛋</script>蛋", "*<script>笨蛋</script>*"),
        ("笨<template><p>笨蛋</template>蛋", "*<template><p>笨蛋</template>*"),
        ("<template shadowrootmode=open>笨蛋", "<template shadowrootmode=open>**"),
        ("笨<title>笨蛋</title>蛋", "*<title>**</title>*"),
        ("笨<noscript>笨<b>蛋</noscript>蛋", "*<noscript>*<b>*</noscript>*"),
        ("<textarea>笨<b>蛋</textarea>", "<textarea>*****</textarea>"),
        ("<svg><style/>笨蛋<style>笨蛋</style>", "<svg><style/>**<style>笨蛋</style>"),
        ("<svg><text><![CDATA[笨蛋]]>", "<svg><text><![CDATA[**]]>"),
        ("笨<img alt=笨蛋 src=笨蛋>蛋", "*<img alt=** src=笨蛋>*"),
        ("<input value='笨蛋'>", "<input value='**'>"),
        ("a<笨蛋 &笨蛋", "a<** &**"),
        ("<p>so</p>darn<br>it", "<p>so</p>****<br>it"),
    ],
    ids=lambda text: text[:40],
)
def test_masks_what_is_seen(source, want):
    verdict = sieve().check(source, markup="html")
    assert verdict.text == sieve().mask(source, markup="html") == want
    assert all(hit.text == source[hit.start : hit.end] for hit in verdict.matches)


@pytest.mark.parametrize(
    "source",
    [
        "",
        "笨<br>蛋",
        "笨</p>蛋",
        "<td>赌<td>博",
        "<h1>赌</h2>博",
        "<b>darn</b>ing",
        "<img alt=笨 title=蛋>",
        "<input type=HIDDEN value=笨蛋>",
        "<img alt alt=笨蛋>",
        "<img alt='笨蛋>",
        "<xmp>&#31528;蛋",
    ],
)
def test_leaves_the_rest(source):
    assert sieve().check(source, markup="html").to_dict() == {"action": "pass", "text": source, "matches": []}


@pytest.mark.parametrize(
    ("source", "replacement", "want"),
    [
        ("笨<b>蛋</b>", "<i>&", "&lt;i&gt;&amp;<b></b>"),
        ("<笨蛋script>", "", "&lt;script>"),
        ("<笨蛋>", "b", "&lt;b>"),
        ("&l笨蛋t;", "", "&amp;lt;"),
        ("&#60笨蛋", "0", "&#60;0"),
        ("<a title='笨蛋'>", "'", "<a title='&#39;'>"),
        ("<a title=笨蛋>", "a b=c", "<a title=a&#32;b&#61;c>"),
        ("<a title=笨蛋 id=x>", "", '<a title="" id=x>'),
        ('<a title=笨蛋"x>', "", '<a title="&quot;x">'),
        ("<title></tit笨蛋le>", "", "<title>&lt;/title>"),
        ("<xmp></x笨蛋mp>", "", "<xmp></x\u2060mp>"),
        ("<svg><![CDATA[]]笨蛋>", "", "<svg><![CDATA[]]\u2060>"),
        ("笨<b>蛋", lambda hit: f"{hit.text}{hit.disguises}", "笨&lt;b&gt;蛋()<b>"),
    ],
)
def test_replacement_makes_no_markup(source, replacement, want):
    assert sieve().mask(source, replacement=replacement, markup="html") == want


def test_half_of_a_reference():
    assert sieve(Rule("f", whole_word=False)).mask("&fjlig;", char="<", markup="html") == "&lt;j"


def test_reasons_are_those_of_the_visible_text():
    outer, inner = sieve().find("笨<a title=笨-蛋>&#34507;", markup="html")
    assert (outer.disguises, inner.disguises) == ((), ("noise",))
    assert [change.text for change in pickle.loads(pickle.dumps(outer)).explain()] == ["笨蛋"]


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ("<p>兼职</p><p class='far longer than within'>刷单", 1),
        ("<p>警惕<p>兼职<p>刷单", 0),
        ("<p>兼职<p>刷<p>单", 0),
        ("<p>兼职<p>一二三四五<p>刷单", 0),
        ("<p>兼职<p>刷单位", 0),
        ("兼职刷单<img alt=警惕>", 1),
        ("<img alt=兼职刷单>", 1),
    ],
)
def test_conditions_see_across_blocks(source, count):
    jobs = sieve(Rule("兼职", requires=["刷单"], unless=["警惕"], within=5), allow=["刷单位"])
    assert len(jobs.find(source, markup="html")) == count


@pytest.mark.parametrize("call", ["find", "mask", "check"])
def test_bad_arguments(call):
    method = getattr(sieve(), call)
    with pytest.raises(OptionError, match="unknown markup 'xml'"):
        method("", markup="xml")
    with pytest.raises(TypeError, match="markup"):
        method("", markup=True)
    with pytest.raises(TypeError, match="text"):
        method(b"", markup="html")


def test_is_imported_late():
    code = "import sys, hansieve; sys.exit('hansieve.markup' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_command_line(tmp_path):
    (words := tmp_path / "words.txt").write_text("笨蛋", "utf-8")
    arguments = ["-w", str(words), "--markup", "html", "--format", "jsonl", "笨<b>蛋"]
    done = subprocess.run([sys.executable, "-m", "hansieve", "check", *arguments], capture_output=True)
    assert b"*<b>*" in done.stdout
