"""Words that are typed into a form."""

import pytest

from hansieve import ListError, Rule
from hansieve.lists.typed import read_typed


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("红香蕉，紫葡萄", "1红香蕉 1紫葡萄"),
        ("红香蕉、紫葡萄;青苹果|黄柠檬, 黑莓；", "1红香蕉 1紫葡萄 1青苹果 1黄柠檬 1黑莓"),
        ("青苹果\n\n红香蕉，紫葡萄\n黑莓", "1青苹果 3红香蕉 3紫葡萄 4黑莓"),
        ("红香蕉，紫葡萄\n青苹果，黄柠檬", "1红香蕉 1紫葡萄 2青苹果 2黄柠檬"),
        ("红香蕉，紫葡萄\n红香蕉，黄柠檬", "1红香蕉 1紫葡萄 2红香蕉 2黄柠檬"),
        ("1、红香蕉\n2、紫葡萄", "1红香蕉 2紫葡萄"),
        ("青苹果\n红(香|甘)蕉", "1青苹果"),
        ("，", ""),
    ],
)
def test_every_separator_separates(text, words):
    assert [
        f"{each.line}{each.rule.word}" for each in read_typed(text, as_written=False).listed
    ] == words.split()


def test_lines_have_the_endings_and_faults_of_a_plain_list():
    (entry,) = read_typed("赌博 B", as_written=False).listed
    assert entry.rule == Rule("赌博", action="block")
    with pytest.raises(ListError, match="has columns"):
        read_typed("赌博 300\n色情 200", as_written=False)


def test_lines_can_be_taken_as_written():
    lines = ["1,000元", "#tag", "plan B"]
    assert [each.rule.word for each in read_typed("\n".join(lines), as_written=True).listed] == lines
