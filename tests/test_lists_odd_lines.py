"""Adding one odd line to a list, anywhere, leaves its other entries as they were."""

from random import Random

import pytest
from effort import EFFORT

from hansieve import Rule
from hansieve.lists.files import parse_list

CHINESE = [first + second for first in "苹香橘葡芒柠" for second in ("果派", "蕉船", "子汁", "萄干", "檬茶")]
ENGLISH = [f"{first} {second}" for first in ("free", "ripe", "cheap") for second in ("pear", "fig", "lunch")]
# Entries that another layout would read differently.
AMBIGUOUS = [
    "plan B",
    "维生素 C",
    "茶=水",
    "a=b",
    "well, well",
    "甲、乙",
    '"quoted"',
    "- dash",
    "1. one",
    "catch 22",
]
ODD = [
    *AMBIGUOUS,
    *(
        "奶茶=>饮料",
        "奶茶=**",
        "奶茶={BANNED}",
        "奶茶 B",
        "奶茶\tE",
        "奶茶\t饮料",
        "奶茶 饮料,冷饮",
        "奶茶 3",
        "奶茶,",
    ),
    *(
        "/奶(茶|昔)\\d{2,}/i",
        "奶{2}茶",
        "/shop/",
        "长" * 300,
        "\x16",
        "奶\x0c茶",
        "http://a.example/?b=1",
        "=",
        "=>",
    ),
    *(
        '["x"]',
        '{"word": "x"}',
        '{"',
        "<table",
        "<html>",
        "```",
        "# note",
        "---",
        "[/type]",
        "'",
        "奶茶|饮料",
        "a;b;c",
    ),
    *(
        "keyword",
        "name,type",
        "内容|类型",
        "a,b,c,d,e,f,g,h",
        "，".join(["长长的句子"] * 80),
        "甲乙 丙丁 戊己",
    ),
]


def lines_of(pattern, *choices):
    return lambda random, words: [pattern.format(word, *map(random.choice, choices)) for word in words]


def several(mark):
    return lambda random, words: [mark.join(random.sample(words, 4 + at % 3)) for at in range(12)]


def plain(random, words):
    return random.sample([*words, *random.sample(AMBIGUOUS, 3)], len(words) + 3)


# The file's name, its header, and what makes the other lines.
LAYOUTS = {
    "plain": ("a.txt", [], plain),
    "levels": ("a.txt", [], lines_of("{} {}", "ERB")),
    "discuz": ("a.txt", [], lines_of("{}={}", ["**", "{MOD}", "点心"])),
    "arrows": ("a.txt", [], lines_of("{}=>{}", ["点心", "a=b"])),
    "tags": ("a.txt", [], lines_of("{} {}", ["水果", "水果,甜点", "甜点,冷饮"])),
    "numbered tags": ("a.txt", [], lines_of("{} {}", ["0", "0,1", "2,3"])),
    "quotes and commas": ("a.txt", [], lines_of('"{}",')),
    "bullets": ("a.txt", [], lines_of("- {}")),
    "columns": ("a.txt", [], lines_of("{}|{}", "123")),
    "several with commas": ("a.txt", [], several(",")),
    "several with bars": ("a.txt", [], several("|")),
    "one line": ("a.txt", [], lambda random, words: [random.choice("、,|\t").join(words)]),
    "one line with spaces": ("a.txt", [], lambda random, words: [" ".join(random.sample(CHINESE, 20))]),
    "one column": ("a.csv", [], lines_of("{}")),
    "no header": ("a.csv", [], lines_of("{},{}", "123")),
    "header": ("a.csv", ["word,category"], lines_of("{},{}", ["水果", "甜点"])),
    "header in text": ("a.txt", ["word\tnote"], lines_of("{}\t{}", ["新", "旧"])),
    "yaml": ("a.yml", [], lines_of("- {}")),
}


# At the top of these layouts, nothing tells such a line from a header or the start of JSON.
HEADERS = ["keyword", *(odd for odd in ODD if 1 in (odd.count(","), odd.count("|")))]
OPENINGS = dict.fromkeys(["columns", "no header"], HEADERS) | {
    "tags": ["name,type"],
    "numbered tags": ["name,type"],
    "quotes and commas": ['["x"]', '{"word": "x"}', '{"', "name,type"],
}


def rules(lines, name, but=None):
    listed = parse_list("\n".join(lines).encode(), name).listed
    return [rule for rule, _, line in listed if line != but]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_one_odd_line(layout):
    name, header, make = LAYOUTS[layout]
    random = Random(layout)
    for odd in ODD * 2 * EFFORT:
        if (layout, odd) == ("levels", "维生素 C"):  # an unknown level, which is refused
            continue
        lines = [*header, *make(random, random.sample(CHINESE + ENGLISH, 25))]
        at = random.choice([len(header), random.randint(len(header), len(lines)), len(lines)])
        if odd in OPENINGS.get(layout, ()):
            at = max(at, 4)
        expected = rules(lines, name)
        assert len(expected) >= 20
        assert rules([*lines[:at], odd, *lines[at:]], name, but=at + 1) == expected, (odd, at)


@pytest.mark.parametrize("mark", "、,|")
def test_one_odd_entry_in_a_line(mark):
    random = Random(mark)
    for odd in ODD * EFFORT:
        words = random.sample(CHINESE + ENGLISH, 35) * 4
        at = random.choice([70, 140] if odd == "# note" else [0, 70, 140])
        found = rules([mark.join([*words[:at], odd, *words[at:]])], "a.txt")
        assert [rule for rule in found if rule.word in words] == list(map(Rule, words)), (odd, at)
