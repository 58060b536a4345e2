"""The contact detectors: what they find, what they leave, and what they promise a stream."""

import random

import pytest
from effort import EFFORT

from hansieve.contacts import CONTEXT, MAX_LENGTH, NAMES, Detectors
from hansieve.contacts.form import NUMERALS
from hansieve.language.folds import fold


def masking_detectors(names):
    return Detectors(dict.fromkeys(names, "mask"))


ALL = masking_detectors(NAMES)

# Each contact stands between « and ».
FOUND = {
    "phone": [
        "电话 «138-0013-8000» 或 «一三八〇〇一三八〇〇〇»",
        "«壹叁捌零零壹叁捌零零零»，«幺三八 0013 八〇〇〇»",
        "«①③⑧⓪⓪①③⑧⓪⓪⓪»或«１３８００１３８０００»",
        "㍿\u200b«138\u200b0013\u200d80⑩»",
        "«1 3 8 0 0 1 3 8 0 0 0»",
        "«138*0013*8000»",
        "«13800138000» «13900139000»",
        "«138 0013 8000» «139 0013 9000»",
        "周一«13800138000»一起来",
        "«+86 138 0013 8000»，«(+86)13800138000»，«008613800138000»",
        "«010-62345678»或«(0755) 2345 6789»或(«13800138000»)",
        "«400-123-4567»",
        "«+1 (415) 555-2671» or «+44 20 7946 0958»",
        "电话：«62345678»",
    ],
    "url": [
        "见 «https://example.com/a?b=1»，或写信到 someone@example.org。",
        "(«http://example.test/a_(b)»).",
        "«www.example.top»和«example.com.cn/a»。",
        "«example点com»，«example dot com»，«example[.]com»，«example。com»",
        "«ｅｘａｍｐｌｅ．ｃｏｍ»",
        "«e x a m p l e . c o m» now",
        "See «example.com». Net income rose.",
        "«t.me/example»，«abc888.cc»，«192.0.2.1:8080/a»",
    ],
    "email": [
        "写信到 «some.one+x@example.org»。",
        "«someone(at)example(dot)com»",
        "«someone at example dot com»",
        "«someone艾特example点com»，«someone#example.com»",
        "«someone@example.museum».",
    ],
    "wechat": [
        "加微信«abc_123»",
        "vx：«hellokitty»",
        "加vx«abc12345»",
        "薇 信 «138 0013 8000»",
        "微信号 «wxid_abc123»",
        "V❤ «a b c 1 2 3»",
    ],
    "qq": ["QQ«12345678» 24小时", "扣扣：«一二三四五六七»", "企鹅号 «①②③④⑤⑥»", "q群 «123 456 789»"],
}
INNOCENT = [
    "订单202612251380013800099，2026-12-25发货",
    "订单号：13800138000",
    "身份证 11010119900307123X，卡 6222 1380 0138 0001",
    "13,800,138,000 或 13800138000元 或 0.13800138000",
    "1,3,5,7,9,11,13,15",
    "135.00-1380.00",
    "一五一十，三三两两，七七八八",
    "升级到 3.11.7 或 1.2.3.4，再运行 setup.py，看 README.md 和 main.cc",
    "ASP.NET, java.net.URL, user.info and the dot com bubble",
    "Visual Basic .NET，曝光MAX。VIP特权，增加visibility，支持QQ、163、126邮箱",
    "icon@2x.png, react@18.2.0",
    "微信 Windows 版，微信iPhone6，WeChat payments，微信 8.0.32",
    "QQ2012，企鹅20000只，FAQ 123456，QQ 2012-12-25",
]


def scan(text, detectors=ALL, start=0):
    return [(hit.start, hit.end, hit.word) for hit in detectors.scan_part(text, start, len(text))]


def unmarked(text):
    return text.replace("«", "").replace("»", "")


@pytest.mark.parametrize(("name", "marked"), [(name, each) for name in FOUND for each in FOUND[name]])
def test_finds(name, marked):
    text = unmarked(marked)
    for start, end, _ in reversed(scan(text, masking_detectors([name]))):
        text = f"{text[:start]}«{text[start:end]}»{text[end:]}"
    assert text == marked


@pytest.mark.parametrize("text", INNOCENT)
def test_leaves(text):
    assert scan(text) == []


def test_a_hit_names_its_detector():
    (hit,) = ALL.scan_part("打13800138000", 0, 12)
    assert (hit.text, hit.word, hit.rule.category, hit.disguises) == ("13800138000", "phone", "contact", ())


def test_a_long_address_is_cut():
    assert scan("https://example.com/" + "a" * 1000) == [(0, MAX_LENGTH, "url")]


def test_every_form_of_a_numeral_passes_the_quick_reject():
    for char in map(chr, range(0x4E00, 0xA000)):
        if fold(char) in NUMERALS:
            assert scan(f"扣扣一{char * 6}") == [(2, 9, "qq")], char


@pytest.mark.parametrize(
    ("text", "held"),
    [
        ("今天天气很好。", ""),
        ("我们一起", ""),
        ("打138 00", "138 00"),
        ("see you soon", "soon"),
        ("共25人", ""),
    ],
)
def test_little_is_held_back(text, held):
    assert text[ALL.pending_from(text) :] == held


def mixtures(count):
    rng = random.Random(1)
    samples = [unmarked(each) for texts in FOUND.values() for each in texts] + INNOCENT
    joints = [*" .@/-(点一1a\n\u200b⑩", "", "", " dot ", " at ", "\u200b" * 30, "a" * 250, "好" * 300]
    for _ in range(count * EFFORT):
        text = ""
        for sample in rng.choices(samples, k=4):
            cut = rng.randrange(len(sample))
            text += rng.choice(
                [sample, sample[:cut], sample[cut:], sample[:cut] + rng.choice(joints) + sample[cut:]]
            )
            text += rng.choice(joints)
        yield rng, text, masking_detectors(rng.choice([NAMES, [rng.choice(NAMES)]]))


def test_parts_give_the_hits_of_the_whole():
    for rng, text, detectors in mixtures(300):
        cut = rng.randrange(len(text) + 1)
        parts = detectors.scan_part(text, 0, cut) + detectors.scan_part(text, cut, len(text))
        assert parts == detectors.scan_part(text, 0, len(text)), (text, cut)


def test_hits_before_the_pending_offset_are_final():
    for _, text, detectors in mixtures(40):
        whole = detectors.scan_part(text, 0, len(text))
        for length in range(len(text) + 1):
            prefix = text[:length]
            pending = detectors.pending_from(prefix)
            assert length - MAX_LENGTH < pending <= length
            assert detectors.scan_part(prefix, 0, pending) == [hit for hit in whole if hit.start < pending], (
                prefix
            )


def test_text_before_the_context_may_be_forgotten():
    for rng, tail, detectors in mixtures(300):
        text = tail * (2 * CONTEXT // len(tail) + 1)
        cut = rng.randrange(len(text) - CONTEXT)
        kept = [(start + cut, end + cut, name) for start, end, name in scan(text[cut:], detectors, CONTEXT)]
        assert kept == [hit for hit in scan(text, detectors) if hit[0] >= cut + CONTEXT], (text, cut)
