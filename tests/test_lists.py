import json
from pathlib import Path

import pytest

from hansieve import ListError, OptionError, Rule, Sieve
from hansieve.lists import files, read_phrases, read_rules
from hansieve.rules import PROFILES

SAMPLES = Path(__file__).parent / "data" / "lists"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture
def write(tmp_path):
    def write(content):
        path = tmp_path / "words.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - {"bad-action.csv"}))
@pytest.mark.filterwarnings("ignore::hansieve.ListWarning")
def test_samples(name):
    fields = ("word", "action", "category", "replacement")
    rules = read_rules(SAMPLES / name)
    assert [{field: getattr(rule, field) for field in fields} for rule in rules] == EXPECTED[name]


@pytest.mark.parametrize(
    "content",
    [
        "word,Inside words,profile\n操,false,Nickname\n日,true,\n干,,\n",
        "敏感词,词内匹配,匹配档位\n操,否,昵称\n日,是,\n干,,\n",
        "敏感詞\t詞內匹配\t匹配檔位\n操\t否\t暱稱\n日\t是\t\n干\t\t\n",
        '[{"word": "操", "insideWords": false, "profile": "昵称"}, {"word": "日", "词内匹配": "是"}, "干"]',
    ],
)
def test_inside_words_and_the_nickname_profile(write, content):
    expected = [Rule("操", profile="nickname", inside_words=False), Rule("日"), Rule("干")]
    assert read_rules(write(content)) == expected


@pytest.mark.parametrize(
    "content",
    [
        "word,Mild,cue\n废物,true,你这|你个\n滚开,,\n",
        "敏感詞\t弱特徵\t佐證詞\n废物\t是\t你这|你个\n滚开\t否\t\n",
        '[{"word": "废物", "mild": 1, "cues": ["你这", "你个"]}, {"word": "滚开", "mild": false, "cues": ""}]',
    ],
)
def test_mild_and_cues(write, content):
    assert read_rules(write(content)) == [Rule("废物", mild=True, cues=["你这", "你个"]), Rule("滚开")]


def test_mild_is_true_or_false(write):
    with pytest.raises(ListError, match=r"words\.txt:2: mild is 'rather'; write true or false"):
        read_rules(write("word,mild\n废物,rather\n"))


def test_mild_may_still_name_a_category(write):
    rules = read_rules(write('{"mild": ["darn"], "strong": ["shit"]}'))
    assert rules == [Rule("darn", category="mild"), Rule("shit", category="strong")]


def test_an_id_column_is_no_misspelling_of_mild(write):
    with pytest.warns(UserWarning, match="mid"):
        assert read_rules(write("mid,word\n1,废物\n")) == [Rule("废物")]


def test_every_profile_has_a_chinese_name(write):
    rules = read_rules(write("word,profile\n甲,精确\n乙,基础\n丙,标准\n丁,激进\n戊,昵称\n"))
    assert tuple(rule.profile for rule in rules) == PROFILES


def test_inside_words_is_true_or_false(write):
    with pytest.raises(ListError, match=r"words\.txt:2: inside_words is 'maybe'; write true or false"):
        read_rules(write("word,inside_words\n操,maybe\n"))


def test_sample_with_a_bad_action():
    with pytest.raises(ListError, match=r"bad-action\.csv:3: unknown action 'destroy'"):
        read_rules(SAMPLES / "bad-action.csv")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("", []),
        ("1、赌博\n2、裸聊\n3、250\n", [("赌博", "mask"), ("裸聊", "mask"), ("250", "mask")]),
        ("1. 赌博 B\n2) spam\n（3）6.4", [("赌博", "block"), ("spam", "mask"), ("6.4", "mask")]),
        ("1 赌博\n2\t裸聊\n", [("赌博", "mask"), ("裸聊", "mask")]),
        ("- 赌博\n* spam\n•+V\n", [("赌博", "mask"), ("spam", "mask"), ("+V", "mask")]),
        ("6.4\n7.5\n", [("6.4", "mask"), ("7.5", "mask")]),
        ("18 禁\n6 合彩\n", [("18 禁", "mask"), ("6 合彩", "mask")]),
        ("word,within\ntotal,5\nspam,\n", [("total", "mask"), ("spam", "mask")]),
        ("word,action\ntotal,log\n", [("total", "log")]),
        ('[{"word": "spam", "action": "", "within": ""}]', [("spam", "mask")]),
        ("```csv\nword,action\nspam,log\n```\n", [("spam", "log")]),
        (
            "赌博、裸聊\n刷单\n代开、发票",
            [(word, "mask") for word in ("赌博", "裸聊", "刷单", "代开", "发票")],
        ),
        ('"spam",\n"ham"', [("spam", "mask"), ("ham", "mask")]),
        ("spam\nham\nwell, well\n", [("spam", "mask"), ("ham", "mask"), ("well, well", "mask")]),
        ("级别\t敏感詞\t启用\n禁止\t赌博\t是\n记录\t裸聊\t否\n", [("赌博", "block")]),
        ('{"words": [6.40, "spam"]}', [("6.40", "mask"), ("spam", "mask")]),
        ("赌博 B\r裸聊 E\r", [("赌博", "block"), ("裸聊", "log")]),
        ("赌博 B\n裸聊\n刷单\n", [("赌博", "block"), ("裸聊", "mask"), ("刷单", "mask")]),
        ("赌博\u3000Ｂ\n裸聊  e \n", [("赌博", "block"), ("裸聊", "log")]),
        ("spam\tB\nham\neggs\n", [("spam", "block"), ("ham", "mask"), ("eggs", "mask")]),
        ("spam B\nplan B E\nh o l e\n", [("spam", "block"), ("plan B", "log"), ("h o l e", "mask")]),
        ("装 B\n维生素 C\n", [("装 B", "mask"), ("维生素 C", "mask")]),
        ("赌博 B\n赌博 B\n赌博 E\n", [("赌博", "block"), ("赌博", "log")]),
        ("#note\n\\#tag\nC#\nB\n", [("#tag", "mask"), ("C#", "mask"), ("B", "mask")]),
        ("\ufeff赌博\n\ufeff裸聊\xa0\n\x1a", [("赌博", "mask"), ("裸聊", "mask")]),
    ],
)
def test_layouts(write, content, expected):
    assert [(rule.word, rule.action) for rule in read_rules(write(content))] == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("赌博 B\n\n裸聊 X\n", ":3: unknown level 'X'"),
        (b"\x7fELF\x02\x01\x01\0\0\0\0\0", ":1: binary data"),
        ("ok\nnaïve\n".encode("cp1252"), ":2: .*--list-encoding"),
        ("赌博={BANED}\n", ":1: unknown action"),
        ("赌博,违法\n裸聊,色情\n", ":1: .* could be one entry, several, or columns"),
        ("word,acton,category\n赌博,block,\n", ":1: unknown name 'acton'"),
        ("word,category\n赌博,违法,多余\n", ":2: more cells"),
        ('word,category\n"赌博,违法\n裸聊,色情\n', ":2: not valid CSV"),
        ('["ok",\n{"word": "a", "action": "x"}]', ":2: unknown action"),
        ('{"word": "a"}\n{"word": }', ":2: not valid JSON"),
        ('{"赌博": "游戏"}', ":1: no word is given"),
        ("序号,敏感词,分类\n1,赌博,违法\n合计,1,\n", ":3: .* totals"),
        ("word,within\nspam,1.000\n", ":2: within is '1.000'"),
        ("刷单\n赌博 禁止\n裸聊 review\n", ":2: .* has columns"),
        ("# words\n赌博\t违法\n", ":2: .* one entry a line"),
    ],
)
def test_errors_name_the_file_and_line(write, content, message):
    with pytest.raises(ListError, match=rf"words\.txt{message}"):
        read_rules(write(content))


@pytest.mark.parametrize("name", ["missing.txt", "folder", "nul\0"])
def test_unreadable_path(tmp_path, name):
    (tmp_path / "folder").mkdir()
    with pytest.raises(ListError, match=name.rstrip("\0")):
        Sieve.from_files(tmp_path / name)


def test_a_number_is_not_a_path():
    with pytest.raises(TypeError, match="not int"):
        read_rules(0)


@pytest.mark.parametrize("number", ["1000", "1000.00", '"1,000"', "1.00E+03"])
def test_numbers_as_a_spreadsheet_shows_them(write, number):
    assert read_rules(write(f"word,within\nspam,{number}")) == [Rule("spam", within=1000)]


def test_phrases_have_no_levels(write):
    assert read_phrases(write("# drugs\n维生素 B\n三黄片\n三黄片\n")) == ["维生素 B", "三黄片"]


@pytest.mark.parametrize("encoding", ["gb18030", "big5", "utf-16-le", "utf-16-be", "utf-32"])
def test_encoding_is_detected(write, encoding):
    assert read_rules(write("賭博\n代開發票\n".encode(encoding))) == [Rule("賭博"), Rule("代開發票")]


def test_encoding_can_be_named(write):
    path = write("naïve".encode("cp1252"))
    assert read_rules(path, encoding="cp1252") == [Rule("naïve")]
    with pytest.raises(OptionError, match="unknown encoding 'hex'"):
        read_rules(path, encoding="hex")


def test_a_folder_gives_categories(tmp_path):
    (tmp_path / "ads.txt").write_text("spam")
    (tmp_path / "mixed.csv").write_text("word,category\nham,food\neggs,")
    (tmp_path / "README.md").write_text("About these lists")
    found = [(rule.word, rule.category) for rule in read_rules(tmp_path)]
    assert found == [("spam", "ads"), ("ham", "food"), ("eggs", "mixed")]
    assert read_phrases(tmp_path) == ["spam", "ham", "eggs"]


def test_a_title_above_a_single_column():
    assert files.parse_list("违禁词表\n敏感词\n赌博".encode(), "a.csv").listed == [(Rule("赌博"), "a.csv", 3)]


def test_places_keep_repeats():
    entries = files.parse_list(b"# note\nspam\n\nspam", "upload").listed
    assert entries == [(Rule("spam"), "upload", 2), (Rule("spam"), "upload", 4)]


def test_a_saved_sieve_is_not_a_list(tmp_path):
    Sieve(["spam"]).save(tmp_path / "saved")
    with pytest.raises(ListError, match="a saved sieve"):
        read_rules(tmp_path / "saved")
