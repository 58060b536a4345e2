"""Lists as others publish them: their forms and their dirt load, and whatever is left out is named."""

import json
import pickle
import re
import subprocess
import sys
from pathlib import Path

import pytest

import hansieve
from hansieve import Action, ListError, ListWarning, Rule, Sieve
from hansieve.lists import read_phrases, read_rules
from hansieve.lists.files import load_lists, parse_list
from hansieve.lists.omissions import CAUSES
from hansieve.rules import PROFILES

SAMPLES = Path(__file__).parent / "data" / "lists"
DIRTY = "苹果\n/梨\\d+/\n香蕉\n" + "长" * 257 + "\n\x16\n"


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("dirty.txt").write_text(DIRTY, "utf-8")
    Path("noted.csv").write_text("word,note\n橘子,new\n", "utf-8")


def read(text, name="a.txt", **options):
    """The rules, as words where they have no settings, and the line and cause of each omission."""
    reading = parse_list(text.encode(), name, **options)
    rules = [rule.word if rule == Rule(rule.word) else rule for rule, _, _ in reading.listed]
    return rules, [(each.line, each.cause) for each in reading.omissions]


def of(category, *words):
    return [Rule(word, category=category) for word in words]


def test_one_warning_for_each_file_names_everything():
    with pytest.warns(ListWarning) as caught:
        sieve = Sieve.from_files("dirty.txt", "noted.csv")
    assert [rule.word for rule in sieve.rules] == ["苹果", "香蕉", "橘子"]
    dirty, noted = (each.message for each in caught)
    assert [(each.line, each.cause) for each in dirty.omissions] == [
        (2, "regex"),
        (4, "too-long"),
        (5, "empty"),
    ]
    assert re.findall(r"^dirty\.txt:(\d): .* is left out: ", str(dirty), re.MULTILINE) == ["2", "4", "5"]
    assert "\x16" not in str(dirty)
    assert str(noted).startswith("noted.csv:1: 'note' is an ignored column")
    assert {each.filename for each in caught} == {__file__}
    assert pickle.loads(pickle.dumps(dirty)).omissions == dirty.omissions


@pytest.mark.parametrize("reader", [read_rules, read_phrases, Sieve.from_files])
def test_strict_names_every_line_of_every_file(reader):
    with pytest.raises(ListError) as refused:
        reader(".", strict=True)
    places = ["dirty.txt:2", "dirty.txt:4", "dirty.txt:5", "noted.csv:1"]
    assert [f"{each.file}:{each.line}" for each in refused.value.omissions] == places
    assert [line.split(": ")[0] for line in str(refused.value).splitlines()] == places
    with pytest.warns(ListWarning) as caught:
        assert len(reader(".")) == 3
    assert len(caught) == 2


def run(line):
    done = subprocess.run(
        [sys.executable, "-m", "hansieve", *line.split()], capture_output=True, encoding="utf-8"
    )
    return done.returncode, done.stdout, done.stderr.splitlines()


def test_commands_warn_or_refuse(monkeypatch):
    monkeypatch.setenv("PYTHONWARNINGS", "error")
    places = ["dirty.txt:2", "dirty.txt:4", "dirty.txt:5", "noted.csv:1"]
    status, output, errors = run("check -w dirty.txt --allow noted.csv 吃香蕉")
    assert (status, "吃**" in output) == (1, True)
    assert [line.split(": ")[:3] for line in errors] == [["hansieve", "warning", place] for place in places]
    status, output, errors = run("check --strict -w dirty.txt --allow noted.csv 吃香蕉")
    assert (status, output) == (2, "")
    assert [line.split(": ")[:2] for line in errors] == [["hansieve", place] for place in places]


def test_lint_names_every_line_in_one_run():
    status, output, errors = run("lint dirty.txt --allow noted.csv --format jsonl")
    findings = [json.loads(line) for line in output.splitlines()]
    assert (status, errors) == (1, [])
    assert [(each["line"], each["code"]) for each in findings if "cause" in each["parameters"]] == [
        (2, "left-out"),
        (4, "left-out"),
        (5, "left-out"),
        (1, "ignored"),
    ]


def test_what_the_samples_leave_out():
    paths = [path for path in SAMPLES.glob("[!.]*") if path.name not in ("expected.json", "bad-action.csv")]
    found = {
        Path(it.file).name: [each.text for each in it.omissions] for it in load_lists(paths) if it.omissions
    }
    assert found == {
        "database-export-tabs.txt": ["T_WORDS_ID", "SENSITIVETOPIC"],
        "database-export.xlsx": ["T_WORDS_ID", "SENSITIVETOPIC"],
        "match-and-severity.json": ["id", "severity"],
        "numbered-category-columns.csv": ["base_form_1", "category_2", "severity_rating"],
        "one-regex.txt": ["/橘子\\d{2,}(汽水|果汁)/i"],
        "semicolons.csv": ["序号"],
        "word-space-tags.txt": ["苹果派"],
    }


def test_every_cause_is_documented():
    manual = (Path(__file__).parent.parent / "docs" / "lists.md").read_text("utf-8")
    assert [cause for cause in CAUSES if f"| `{cause}` |" not in manual] == []


FORMS = {
    "a.txt": "苹果\n{}\n香蕉\n梨子\n",
    "a.csv": 'word\n苹果\n"{}"\n香蕉\n梨子\n',
    "a.yml": "- 苹果\n- '{}'\n- 香蕉\n- 梨子\n",
    "line.txt": "苹果、{}、香蕉、梨子",
    "a.json": None,
}


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("pe\x16a\x7fr\x1b", "pear"),
        ("\x01柠\x9f檬", "柠檬"),
        ("pe\x0car", "pear"),
        ("柠{2}檬{10}茶", "柠*檬*茶"),
        ("柠檬{2}", "柠檬"),
        ("p{1}e{2}r", "p*e**r"),
        ("/fruit-sale/", "/fruit-sale/"),
        ("/shop/fruit.php/", "/shop/fruit.php/"),
        ("/shop/us", "/shop/us"),
        ("/pear/i", None),
        ("/柠{2}檬/", None),
        ("柠.{2}檬", None),
        ("qq[0-9]{5}", None),
        ("(柠|宁)檬", None),
        ("柠{1,3}檬", None),
        ("长" * 257, None),
        ("\ufe0f", None),
    ],
)
def test_an_entry_means_the_same_in_every_form(name, written, meant):
    text = FORMS[name].format(written) if FORMS[name] else json.dumps(["苹果", written, "香蕉", "梨子"])
    rules, omissions = read(text, name)
    assert rules == ["苹果", *[meant] * bool(meant), "香蕉", "梨子"]
    assert len(omissions) == (meant is None)


@pytest.mark.parametrize("at", [0, 150, 299])
@pytest.mark.parametrize(("encoding", "stray"), [("utf-8", b"\xe4"), ("utf-8", b"\xff"), ("gbk", b"\x80")])
def test_a_stray_byte_costs_its_line(encoding, stray, at):
    lines = [word.encode(encoding) for word in PLAIN]
    lines[at] += stray
    reading = parse_list(b"\r\n".join(lines), "a.txt")
    assert [entry.rule.word for entry in reading.listed] == PLAIN[:at] + PLAIN[at + 1 :]
    assert [(each.line, each.text) for each in reading.omissions] == [(at + 1, PLAIN[at] + "\ufffd")]


def test_a_rare_nul_is_invisible():
    assert read("\n".join([*PLAIN, "pe\0ar"])) == ([*PLAIN, "pear"], [])


@pytest.mark.parametrize(("name", "damaged"), [("a.txt", 4), ("a.jsonl", 1), ("objects.txt", 1)])
def test_damage_that_is_common_or_in_json_is_refused(name, damaged):
    lines = [(word if name == "a.txt" else json.dumps({"word": word})).encode() for word in PLAIN]
    with pytest.raises(ListError, match=r":301: .*retype the line"):
        parse_list(b"\n".join([*lines, *[b"\xff"] * damaged]), name)


def test_a_phrase_has_no_gaps_and_no_settings():
    assert read("柠檬\n柠{2}檬\n", of_phrases=True) == (["柠檬"], [(2, "regex")])
    assert read("word,action\n柠檬,any\n", of_phrases=True) == (["柠檬"], [(2, "ignored-column")])


BLOCK = {"action": "block"}
PLAIN = [f"水果{number}号" for number in range(300)]


@pytest.mark.parametrize(
    ("name", "text", "rules", "omissions"),
    [
        # Replacements, levels and tags
        (
            "a.txt",
            "\n".join([*PLAIN, *["茶=水"] * 6, "橘=**"]),
            [*PLAIN, *["茶=水"] * 6, Rule("橘", replacement="**")],
            [],
        ),
        (
            "a.txt",
            "茶=水\n橘=柑\n苹果\n香蕉\n梨子",
            [Rule("茶", replacement="水"), Rule("橘", replacement="柑"), "苹果", "香蕉", "梨子"],
            [],
        ),
        ("a.txt", "a=>b, c\nd=e=>f", [Rule("a", replacement="b, c"), Rule("d=e", replacement="f")], []),
        (
            "a.txt",
            "/a=\\d/i={MOD}\nhttp://a.example/?b=1={BANNED}",
            [Rule("http://a.example/?b=1", **BLOCK)],
            [(1, "regex")],
        ),
        (
            "a.txt",
            "[type:果]\n苹{2}果={BANNED}\n[/type]\n香蕉",
            [Rule("苹*果", category="果", **BLOCK), "香蕉"],
            [],
        ),
        (
            "a.txt",
            "苹果\n香蕉\n梨子\nplan B\n橘子 B",
            ["苹果", "香蕉", "梨子", "plan B", Rule("橘子", **BLOCK)],
            [(4, "ignored-level")],
        ),
        ("a.txt", "苹果\n香蕉\n水 果 b", ["苹果", "香蕉", "水 果 b"], []),
        (
            "a.txt",
            "苹果 0\n香蕉 0,2\nfree pear 1,2\n梨子",
            [*of("0", "苹果", "香蕉"), *of("1", "free pear"), "梨子"],
            [(2, "ignored-tags")],
        ),
        ("a.txt", "苹果 3\n香蕉 1", ["苹果", "香蕉"], [(1, "ignored-column")]),
        ("a.txt", "buy pears\neat pears\nmore pears", ["buy pears", "eat pears", "more pears"], []),
        ("a.txt", "free pear,ab,cd,ef\nripe fig,gh", ["free pear", "ab", "cd", "ef", "ripe fig", "gh"], []),
        # Lines that are lists
        ("a.txt", "水果\n" + "|".join(PLAIN), ["水果", *PLAIN], []),
        ("a.txt", "、".join(["#水果", *PLAIN]), ["#水果", *PLAIN], []),
        ("a.txt", "|".join(["内容", "类型", *PLAIN]), ["内容", "类型", *PLAIN], []),
        ("a.txt", "苹果|(柠|宁)檬|香蕉", ["苹果", "香蕉"], [(1, "regex")]),
        ("a.txt", "苹果 香蕉 梨子 橘子 葡萄 a,b", ["苹果", "香蕉", "梨子", "橘子", "葡萄", "a,b"], []),
        ("a.txt", "苹果\n" + "今天有很多水果，都很新鲜，快来买。" * 20, ["苹果"], [(2, "too-long")]),
        ("a.csv", "pear,fig,free lunch", ["pear", "fig", "free lunch"], []),
        ("a.csv", "水果\n" + ",".join(PLAIN), ["水果", *PLAIN], []),
        ("a.csv", "text,base_form,category_1,severity_rating,note", [], [(1, "ignored-column")] * 3),
        ("a.csv", "pear,block", [Rule("pear", **BLOCK)], []),
        # Columns with no header, or with unknown names
        ("a.txt", "苹果|1\n香蕉|2\n梨子", ["苹果", "香蕉", "梨子"], [(1, "ignored-column")]),
        ("a.txt", "苹果\t120\n香蕉\t7", ["苹果", "香蕉"], [(1, "ignored-column")]),
        ("a.txt", "id\tword\n7\t苹果\n9\t香蕉", ["苹果", "香蕉"], [(1, "ignored-column")]),
        ("a.txt", "苹果\n香蕉\t水果\n梨子", ["苹果", "梨子"], [(2, "columns")]),
        (
            "a.csv",
            "7,苹果,果,禁止\n9,香蕉,果,打码",
            [Rule("苹果", **BLOCK), "香蕉"],
            [(1, "ignored-column")] * 2,
        ),
        ("a.csv", "word,级别,状态\n苹果,高,1\n香蕉,2,1", ["苹果", "香蕉"], [(2, "ignored-column")] * 2),
        ("a.txt", "id\tword\tnote\n1\t苹果\t新\n2\t香蕉\t旧", ["苹果", "香蕉"], [(1, "ignored-column")] * 2),
        ("a.txt", "1\t苹果\n2\t香蕉\n3\t梨子\n4\tfig\n5 3号", ["苹果", "香蕉", "梨子", "fig", "3号"], []),
        (
            "a.txt",
            "\n".join(f"fig{n} {n * 7}" for n in range(30)),
            [f"fig{n}" for n in range(30)],
            [(1, "ignored-column")],
        ),
        # Headers that no row fills
        ("a.csv", "名称,分类\n苹果\n香蕉", ["苹果", "香蕉"], []),
        ("a.csv", "text,note", [], [(1, "ignored-column")]),
        ("a.csv", "运营部\n\ncontent,type\n苹果", ["苹果"], []),
        ("a.csv", "运营部\n2024\nword,action\n苹果\n香蕉", ["苹果", "香蕉"], []),
        ("a.txt", "运营部\nword\taction\n苹果", ["苹果"], []),
        # Signs that few lines have, or that belong to the entries
        ("a.txt", "苹果\n香蕉\n茶=水", ["苹果", "香蕉", "茶=水"], [(3, "ignored-replacement")]),
        ("a.txt", "a.example/?id=1\nb.example/c.php?id=2", ["a.example/?id=1", "b.example/c.php?id=2"], []),
        ("a.txt", ",\n".join(PLAIN[:60]) + ",\n" + "\n".join(PLAIN[60:]), PLAIN, []),
        # Odd rows
        ("a.csv", 'pear,\n"fig,\nplum,', ["pear", "plum"], [(2, "quotes")]),
        ("a.txt", 'word\ttype\n"fig\t果\npear\t果', of("果", "pear"), [(2, "quotes")]),
        (
            "a.csv",
            'pear\n"fig\nplum\n"a" b\nwell, well\nlime',
            ["pear", "plum", "lime"],
            [(2, "quotes"), (4, "quotes"), (5, "columns")],
        ),
        (
            "a.csv",
            'word,tag\n"a" b,\npear,\n,x\n#NAME?,\nfig,,x',
            ["pear"],
            [(2, "quotes"), (4, "empty"), (5, "lost-cell"), (6, "columns")],
        ),
        ("a.csv", 'word\n"pear\nfig"\nplum', ["plum"], [(2, "lines")]),
        (
            "a.csv",
            "word,regex,within\npear,true,\nfig,,99999\nplum,,",
            ["plum"],
            [(2, "regex"), (3, "invalid")],
        ),
        # JSON
        (
            "a.json",
            '["pear", null,\n{"id": 1},\n{"word": ""}, "f\x16ig"]',
            ["pear", "fig"],
            [(1, "invalid"), (2, "invalid"), (3, "empty")],
        ),
        ("a.json", '{"pear": 1, "fig": 2, "fig": 2}', ["pear", "fig", "fig"], [(1, "ignored-column")]),
        ("a.json", '{"version": 2, "words": ["pear"]}', ["pear"], [(1, "ignored-column")]),
        ("a.json", '{"RECORDS": [{"word": "pear", "language": "en"}]}', ["pear"], [(1, "ignored-column")]),
        (
            "a.json",
            '{"data": {"fruit": ["pear"], "ads": {"words": ["sale"]}}}',
            [*of("fruit", "pear"), *of("ads", "sale")],
            [],
        ),
        ("a.json", '[{"name": "fruit", "words": ["pear", "fig"]}]', of("fruit", "pear", "fig"), []),
        (
            "a.json",
            '[{"match": "pe(a|e)r"},\n{"match": "fig", "tags": ["a", "b"]}]',
            of("a", "fig"),
            [(1, "regex"), (2, "ignored-tags")],
        ),
        # YAML
        (
            "a.yml",
            "---\n# fruit\n- no\n- 6.40 # old\n- 'it''s'\n- \"\\u68a8 #1\"\n- ! '*x'",
            ["no", "6.40", "it's", "梨 #1", "*x"],
            [],
        ),
        (
            "a.yml",
            "words:\n- pear\nfruit:\n  - fig\nads: [sale, 'a, b']",
            ["pear", *of("fruit", "fig"), *of("ads", "sale", "a, b")],
            [],
        ),
        (
            "a.yml",
            "- pear\n- word: fig\n  level: 2\n- !binary |-\n  YQ==\n- lime",
            ["pear", "lime"],
            [(2, "invalid"), (4, "invalid")],
        ),
        ("a.yml", "pear: p**r\nfig: '*ig'", ["pear", "fig"], [(1, "ignored-column")]),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_forms(name, text, rules, omissions):
    assert read(text, name) == (rules, omissions)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "fruit,price\npear,1\nfig,2\nplum,2", ":1: several columns, and none is headed word"),
        ("a.csv", "pear,fig\nplum,lime", ":1: several columns"),
        ("a.csv", "word,level\npear,blok\nfig,log", ":2: unknown action 'blok'"),
        ("a.csv", "word,status\npear,1\nfig,0", ":3: status '0' could mean on or off"),
        ("a.csv", "word,profile\npear,fuzzy", ":2: unknown profile 'fuzzy'"),
        ("a.json", '[{"fruit": "pear"}, {"fruit": "fig"}]', ":1: no word is given"),
        ("a.yml", "- word: pear\n- word: fig", ":1: no plain sequence of words"),
        ("a.txt", "<html>\n<p>pear</p>", ": this form is not supported"),
        ("a.txt", '[\n"pear",\n"fig",', ":3: not valid JSON"),
    ],
)
def test_a_fault_of_structure_is_refused(name, text, message):
    with pytest.raises(ListError, match=re.escape(name + message)):
        read(text, name)


@pytest.mark.parametrize("language", [0, 1])
def test_the_consoles_labels_and_values_are_read(language):
    folder = Path(hansieve.__file__).parent / "server/console/texts"
    source = "".join((folder / name).read_text("utf-8") for name in ("common.js", "lists.js"))
    texts = {
        key: json.loads(pair)[language]
        for key, pair in re.findall(r'^  "(.+?)": (\[.*\]),$', source, re.MULTILINE)
    }
    header = ",".join(texts[f"field.{field}"] for field in Rule.__slots__)
    profiles = {texts[f"profile.{name}"]: name for name in PROFILES} | {texts["rules.policyProfile"]: None}
    for action in Action:
        for label, profile in profiles.items():
            given = {"word": "梨", "category": "果", "replacement": "桃", "within": 7}
            lists = {"aliases": "甲", "requires": "乙", "unless": "丙", "cues": "丁"}
            shown = {"action": texts[f"action.{action}"], "profile": label, "mild": texts["state.on"]}
            shown |= dict.fromkeys(["whole_word", "inside_words"], texts["state.off"])
            row = ",".join(str((given | lists | shown)[field]) for field in Rule.__slots__)
            lists = {field: [word] for field, word in lists.items()}
            rule = Rule(
                **given,
                **lists,
                action=action,
                profile=profile,
                whole_word=False,
                inside_words=False,
                mild=True,
            )
            assert read(f"{header}\n{row}", "a.csv") == ([rule], [])
    for key in ("field.phrase", "lists.phrases"):
        assert read(f"{texts[key]}\n梨", "a.csv", of_phrases=True) == (["梨"], [])
