"""Entries in other scripts, with accents, or made of signs."""

from unicodedata import normalize

import pytest

from hansieve import Rule, Sieve

pytestmark = pytest.mark.usefixtures("scanner")

# Each row: an entry, a text that is left alone, and one that holds the entry and nothing else.
WORDS = [
    ("كلب", "هذا كلبشة", "كَلْب"),
    ("كلب", "كلبـشة", "كـلـب"),
    ("זונה", "תזונה נכונה", "זונה"),
    ("साला", "गरम मसाला", "साला"),
    ("कल", "कुल", "कल"),
    ("काल", "काले", "काल"),
    ("শালা", "পাঠশালা", "শালা"),
    ("பொய்", "பொய்கை", "பொய்"),
    ("กู", "เงินกู้", "กู"),
    ("ห่า", "หาเงิน", "ห่\u0301า"),
    ("ばか", "はか", "ばか"),
    ("バカ", "バガ", "ﾊﾞｶ"),
    ("ブス", "プス", "フ゛ス"),
    ("시발", "시발점", "시발"),
    ("바보", "바봉", "바 보"),
    ("ㅗ", "고기", "ㅗ"),
    ("сука", "cyka", "cука"),
    ("κώλο", "kwlo", "ΚΩΛΟ"),
    ("đĩ", "đi học", "Đĩ"),
    ("cặc", "các bạn", "cac"),
    ("mẹ", "tell me", "MẸ"),
    ("🅱️", "plan b", "🅱"),
    ("①", "第1名", "①"),
    ("бой", "бои идут", "БОЙ"),
    ("lồn", "một lon bia", "lon"),
    ("㊣版", "正版软件", "㊣版"),
    ("1️⃣", "1 apple", "1️⃣"),
    ("🈲", "禁止", "🈲"),
]


def caught(entry, text, **options):
    return [hit.text for hit in Sieve([entry], **options).find(text)]


@pytest.mark.parametrize("profile", ["basic", "standard"])
@pytest.mark.parametrize(("entry", "innocent", "meant"), WORDS)
def test_an_entry_finds_its_own_word_only(profile, entry, innocent, meant):
    for entry_form in ("NFC", "NFD"):
        sieve = Sieve([normalize(entry_form, entry)], profile=profile)
        for form in ("NFC", "NFD"):
            assert sieve.find(normalize(form, innocent)) == []
            (hit,) = sieve.find(normalize(form, f"({meant})"))
            assert hit.text == normalize(form, meant)
            assert "".join(change.text for change in hit.explain()) == hit.text


def test_whole_word_lifts_the_edges_but_not_the_marks():
    assert caught(Rule("साला", whole_word=False), "मसाला") == ["साला"]
    assert caught(Rule("กู", whole_word=False), "กู้") == []


def test_scripts_without_spaces_have_no_edges():
    assert caught("บ้า", "คนบ้ามาก") == ["บ้า"]
    assert caught("バカ", "おまえバカだな") == ["バカ"]


def test_particles_and_articles_make_no_other_word():
    assert caught("كلب", "الكلب") == ["كلب"]
    assert caught("병신", "개병신") == ["병신"]
    assert caught("바보", "바보야 바보들 바보ㅋㅋ") == ["바보"] * 3


def test_marks_of_other_scripts_hide_no_word():
    assert caught("fuck", "f\u0e49u\u0947ck") == ["f\u0e49u\u0947ck"]
    assert caught("傻逼", "傻\u0e31逼") == ["傻\u0e31逼"]


def test_a_latin_entry_leaves_russian_alone():
    assert caught("cop", "убери сор из дома") == []
    assert caught("cop", "call a сор now") == ["сор"]


def test_an_allowed_phrase_keeps_its_marks():
    assert caught("カ", "バカ ハカ", allow=["ハカ"]) == ["カ"]


@pytest.mark.parametrize(
    ("entry", "text", "want"),
    [
        ("白痴", "你ㄅㄞˊㄔ喔", ["ㄅㄞˊㄔ"]),
        ("垃圾", "ㄌㄚ圾", ["ㄌㄚ圾"]),
        ("神经病", "神经ㄅㄧㄥˋ啊", ["神经ㄅㄧㄥˋ"]),
        ("傻逼", "好傻ㄅㄚ", []),
        ("傻逼", "ㄕㄅ", []),
        ("赌博", "ㄉㄨㄢㄅㄛ", []),
    ],
)
def test_zhuyin_is_read_by_syllables(entry, text, want):
    assert caught(entry, text) == want


def test_zhuyin_is_explained():
    changes = Sieve(["赌博"]).first("赌ㄅㄛˊ").explain()
    assert [(change.text, change.word, change.disguises) for change in changes] == [
        ("赌", "赌", ()),
        ("ㄅㄛˊ", "博", ("pinyin",)),
    ]


def test_a_words_own_marks_are_no_noise():
    assert Sieve(["バカ"]).first("ﾊﾞｶ").disguises == ("fold",)
    assert Sieve(["赌博"]).first("ㄉㄨˇㄅㄛˊ").disguises == ("pinyin",)
