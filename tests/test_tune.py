"""What tuning changes, what it leaves, and what it says of both."""

import gc
import random
import tracemalloc
from dataclasses import replace
from itertools import product

import pytest

from hansieve import OptionError, Rule, Sieve
from hansieve.curation.tune import holdout
from hansieve.lists import read_rules, tune, write_rules

QUIET = ["今天天气不错，出去走走吧", "明天见"] * 100


def changes(*arguments, **options):
    return {change.old.word: change for change in tune(*arguments, **options).changes}


def flags(rules, text):
    return Sieve(rules).contains(text, at_least="mask")


def test_a_word_that_ordinary_messages_hold_only_logs():
    # The dictionary lacks it, so only the traffic can tell.
    rule = Rule("星穹工坊", action="block", category="ads")
    [change] = tune([rule, "代开发票"], ["我在星穹工坊上班"] * 30 + QUIET).changes
    assert (change.old, change.new) == (rule, Rule("星穹工坊", action="log", category="ads"))
    assert (change.reason, change.messages) == ("common", 30)
    assert change.evidence == "flags 30 of 230 ordinary messages"
    assert change.examples[0] == ("我在", "星穹工坊", "上班")


def test_one_message_is_too_little_to_demote_a_word_of_a_short_list():
    assert tune(["星穹工坊", "洗钱"], ["我在星穹工坊上班", "打击洗钱", *QUIET]).changes == []


@pytest.mark.parametrize(
    ("rule", "innocent", "narrowed", "reason", "caught"),
    [
        (Rule("吸血"), "他演过吸血鬼", Rule("吸血", inside_words=False), "inside-words", "别再吸 血了"),
        (
            Rule("ass", whole_word=False),
            "first class",
            Rule("ass", whole_word=False, inside_words=False),
            "inside-words",
            "bigass",
        ),
        (Rule("岚溪阁"), "欢迎来兰溪阁", Rule("岚溪阁", profile="basic"), "disguises", "去嵐-溪阁"),
        (
            Rule("微信", profile="aggressive", requires=["加"]),
            "加强威信",
            Rule("微信", profile="standard", requires=["加"]),
            "disguises",
            "加我薇信",
        ),
    ],
)
def test_a_rule_is_narrowed_before_it_is_demoted(rule, innocent, narrowed, reason, caught):
    assert flags([rule], innocent)
    tuning = tune([rule], [innocent] * 20 + QUIET)
    assert [(change.new, change.reason) for change in tuning.changes] == [(narrowed, reason)]
    assert tuning.changes[0].evidence.endswith(", and 0 when narrowed")
    assert (flags(tuning, innocent), flags(tuning, caught)) == (False, True)


def test_a_narrowing_that_does_not_help_is_not_made():
    tuning = tune(["吸血"], ["他演过吸血鬼", "蚊子会吸血"] * 100 + QUIET)
    assert tuning.rules == [Rule("吸血", action="log")]


def test_a_stricter_profile_must_not_bring_new_false_alarms():
    guessed, straddling = "何岚来了", "黄河，岚山"
    assert (flags(["河岚"], straddling), flags([Rule("河岚", profile="basic")], straddling)) == (False, True)
    assert tune(["河岚"], [guessed] * 20 + QUIET).rules == [Rule("河岚", profile="basic")]
    tuning = tune(["河岚"], [guessed, straddling] * 20 + QUIET)
    assert tuning.rules == [Rule("河岚", profile="basic", inside_words=False)]
    assert not flags(tuning, straddling)


def test_insults_stay_however_common_and_so_do_the_words_beside_them():
    tuning = tune(["傻逼", "他妈的", "煞笔", "滚远点"], ["他妈的，傻逼滚远点"] * 200 + QUIET)
    assert tuning.changes == []
    assert tuning.kept["傻逼"] == tuning.kept["他妈的"] == 200


def test_allowed_phrases_are_only_suggested():
    tuning = tune(["黄片", "吸血", "电话"], ["三黄片一天吃几次", "他演过吸血鬼", "打电话给我"] * 20)
    assert tuning.allow == {"黄片": ("三黄片",), "吸血": ("吸血鬼",)}
    assert tuning.kept == {"黄片": 20}


def test_without_traffic_the_dictionary_decides():
    kept = [
        "赌博",
        "冰毒",
        "代开发票",
        "fuck",
        "肏",
        Rule("电影", requires=["无码"]),
        Rule("手机", action="log"),
    ]
    tuning = tune(["电话", "今天", "the", "88", "的", "操", *kept])
    assert [
        (change.new, change.reason) for change in sorted(tuning.changes, key=lambda each: each.old.word)
    ] == [
        *((Rule(word, action="log"), "dictionary") for word in ("88", "the", "今天")),
        (Rule("操", inside_words=False), "inside-words"),
        *((Rule(word, action="log"), "dictionary") for word in ("电话", "的")),
    ]
    assert (tuning.messages, tuning.held_out.messages) == (0, 0)


def test_the_dictionary_covers_what_a_small_sample_lacks():
    assert changes(["公司"], QUIET)["公司"].reason == "dictionary"


def test_an_everyday_word_is_not_saved_by_a_narrowing_that_happens_to_fit():
    assert tune(["电影"], ["看电影"] * 20).rules == [Rule("电影", action="log")]


def test_a_rule_is_never_demoted_for_nothing():
    words = ["".join(pair) for pair in product("岚芩琚瑁蕤", repeat=2)]
    assert tune(words, ["今天天气不错。" * 200] * 50, false_alarms=0).changes == []


def test_the_false_alarms_go_to_the_words_that_look_harmful():
    ordinary = ["草地", "轮船", "商场", "厨师", "作文", "雨伞", "围墙", "窗户"]
    subject = [f"{verb}{kind}水银" for verb in "卖售供求购买收送" for kind in "纯真好新精粗"]
    rules = [*ordinary, "赌博", "水银", *subject]
    demoted = [set(changes(rules, false_alarms=share)) for share in (0.01, 0.0008, 0)]
    assert demoted[0] < demoted[1] <= set(ordinary)
    assert demoted[2] == {*ordinary, "赌博", "水银"}


def test_close_calls_are_named():
    tuning = tune(["草地", "赌博"], false_alarms=0.00004)
    assert (len(tuning.changes), tuning.close_calls) == (2, ["赌博"])


def test_harmful_examples_keep_a_word_that_the_traffic_holds():
    traffic = ["星穹工坊招人了"] * 4 + QUIET
    examples = [("快来星穹工坊领钱", "fraud"), ("星穹工坊稳赚", "fraud"), ("你好", "ok")]
    assert "星穹工坊" in changes(["星穹工坊"], traffic)
    tuning = tune(["星穹工坊"], traffic, examples)
    assert (tuning.changes, tuning.harmful.messages, tuning.harmful.after) == ([], 2, 2)


def test_a_harmful_example_does_not_save_every_word_in_it():
    examples = [("免费电影，加群看", "porn"), *[("稳赚不赔", "fraud")] * 5]
    assert "电影" in changes(["电影"], ["去看电影"] * 20 + QUIET, examples)


@pytest.mark.parametrize("word", ["星穹工坊", "他妈的"])
@pytest.mark.parametrize("label", ["ok", " ＯＫ."])
def test_an_example_labelled_ok_is_no_longer_flagged(word, label):
    tuning = tune([word], QUIET, [(f"{word}，真好", label)])
    assert [(change.reason, change.evidence) for change in tuning.changes] == [
        ("labelled-ok", "flags 1 of 1 ok example")
    ]
    assert (tuning.ok.before, tuning.ok.after) == (1, 0)


def test_duplicates_merge_into_the_harshest_with_all_that_they_knew():
    tuning = tune(
        [
            Rule("賭博", category="gambling", aliases=["博弈局"]),
            "代开发票",
            Rule("赌博", action="block"),
            Rule("赌博", category="other", replacement="游戏"),
            Rule("赌博", profile="aggressive"),
            Rule("赌博", requires=["平台"]),
        ]
    )
    assert tuning.rules == [
        Rule("赌博", action="block", category="other", replacement="游戏", aliases=["博弈局"]),
        Rule("代开发票"),
        Rule("赌博", profile="aggressive"),
        Rule("赌博", requires=["平台"]),
    ]
    assert [change.reason for change in tuning.changes] == ["duplicate"] * 2
    assert 'its category "gambling" gives way to "other"' in tuning.changes[1].evidence


def test_garbled_entries_are_repaired_and_only_hopeless_ones_deleted():
    misread = "代开发票".encode().decode("gb18030")
    tuning = tune(
        [
            misread,
            "*刷单返利*",
            "刷单返利",
            "锟斤拷",
            Rule("裸聊", unless=["裸聊"]),
            "裸聊网站",
            "裸聊网站大全",
        ]
    )
    assert [rule.word for rule in tuning] == ["代开发票", "刷单返利", "裸聊网站", "裸聊网站大全"]
    assert [change.reason for change in tuning.changes] == [
        *["repaired"] * 2,
        *["cannot-match"] * 2,
        "duplicate",
    ]


def test_a_repaired_entry_is_tried_like_any_other():
    assert tune(["*电话*"]).rules == [Rule("电话", action="log")]
    harmful = tune(["*刷单返利*"], examples=[("刷单返利", "fraud")]).harmful
    assert (harmful.before, harmful.after) == (0, 1)


def test_everyday_words_that_need_support_stay_while_they_are_alone():
    rules = [Rule("电影", mild=True), Rule("电话", mild=True), Rule("招聘", cues=["日结"])]
    tuning = tune(rules, ["看电影", "打电话", "公司招聘"] * 20 + QUIET)
    assert (tuning.rules, tuning.kept, tuning.held_out.before) == (rules, {}, 0)


def test_a_mild_rule_that_flags_ordinary_messages_is_demoted_with_its_fields():
    rules = [Rule("电影", mild=True, cues=["周末"], within=9), Rule("电话", mild=True)]
    tuning = tune(rules, ["周末看电影", "看电影"] * 20 + QUIET)
    assert tuning.rules == [Rule("电影", action="log", mild=True, cues=["周末"], within=9), rules[1]]
    assert tuning.changes[0].evidence == "flags 20 of 240 ordinary messages"


@pytest.mark.parametrize(
    ("supporter", "text"),
    [(Rule("周末", profile="basic"), "周末去岚溪阁"), (Rule("星穹工坊"), "星qiong工坊去岚溪阁")],
)
def test_a_stricter_profile_is_tried_with_the_support_that_a_mild_rule_would_keep(supporter, text):
    rules = [Rule("岚溪阁", mild=True), replace(supporter, action="log", mild=True)]
    assert tune(rules, [text] * 20 + QUIET).rules == [Rule("岚溪阁", action="log", mild=True), rules[1]]


def test_rules_merge_only_if_they_need_the_same_support():
    rules = [
        Rule("岚溪阁"),
        Rule("岚溪阁", mild=True),
        *(Rule("岚溪阁", cues=[cue]) for cue in ("注册", "提现")),
    ]
    assert tune([*rules, Rule("嵐溪閣", mild=True)]).rules == rules


@pytest.mark.parametrize("word", ["草地", "轮船"])
def test_a_starter_word_and_its_cues_look_as_harmful_as_required_words(word, monkeypatch):
    def tuned(*starter):
        monkeypatch.setattr(Sieve, "starter", lambda: Sieve(starter))
        return tune([word], false_alarms=0.00004)

    required = tuned(Rule("草地", action="log"), Rule("草地", requires=["轮船"]))
    assert tuned(Rule("草地", cues=["轮船"])) == tuned(Rule("草地", mild=True, cues=["轮船"])) == required
    assert (required.close_calls, tuned().close_calls) == ([word], [])


def test_another_profile_is_written_into_the_rules():
    rules = ["赌博", Rule("裸聊", profile="exact")]
    assert [rule.profile for rule in tune(rules, profile="aggressive")] == ["aggressive", "exact"]


def test_the_figures_come_from_messages_that_were_not_tuned_on():
    # Each word is in one message, so no message can teach anything about another.
    words = ["".join(each) for each in product("岚芩琚瑁蕤", "甲乙丙丁戊", "子丑寅卯辰", "阁楼")]
    tuning = tune(words, [f"去{word}吧" for word in words] + QUIET, profile="basic", false_alarms=0)
    assert 60 < tuning.held_out.messages < 120
    assert tuning.held_out.after == tuning.held_out.before > 30
    assert {rule.action for rule in tuning} == {"log"}  # the final list has learned from all


def test_blank_lines_are_no_messages():
    assert tune(["赌博"], ["", " ", "你好"]).messages == 1


def test_traffic_is_read_once_and_not_kept(monkeypatch):
    monkeypatch.setattr(holdout, "MOST_MESSAGES", 50)

    def growth():
        """Measured from inside the traffic, since building the sieves takes far more."""
        for number in range(12_000):
            if number in (2000, 11_999):
                gc.collect()
                sizes.append(tracemalloc.get_traced_memory()[0])
            if number == 0:
                tracemalloc.start()
            yield f"第{number}部电影" + "好看" * 20
        tracemalloc.stop()

    sizes = []
    tuning = tune(["电影"], growth(), profile="basic")
    assert (tuning.messages, tuning.held_out.messages) == (12_000, 50)
    assert tuning.changes[0].messages == 12_000
    assert sizes[1] - sizes[0] < 300_000  # the 10,000 messages take 1,700,000


@pytest.mark.parametrize("seed", range(5))
def test_a_tuned_list_is_whole_quieter_and_can_be_written(seed, tmp_path):
    draw = random.Random(seed)
    words = ["电影", "電影", "操", "傻逼", "吸血", "赌博", "ass", "77", "岚溪阁", "=cmd", "口交", "Ab"]
    pieces = [*words, "操场", "吸血鬼", "class", "兰溪阁", "路口交通", "今天", "，", " "]
    rules = [
        Rule(
            draw.choice(words),
            action=draw.choice(["log", "mask", "block"]),
            profile=draw.choice([None, None, "exact", "basic", "aggressive", "nickname"]),
            inside_words=draw.random() < 0.8,
            whole_word=draw.random() < 0.8,
        )
        for _ in range(20)
    ]
    traffic = ["".join(draw.choices(pieces, k=3)) for _ in range(60)]
    tuning = tune(rules, traffic)
    assert tuning == tune(iter(rules), iter(traffic))
    assert len(tuning) == len(rules) - sum(change.new is None for change in tuning.changes)
    assert {change.reason for change in tuning.changes if change.new is None} <= {"duplicate"}
    assert set(tuning) - set(rules) <= {change.new for change in tuning.changes}
    assert all(change.evidence for change in tuning.changes)
    old, new = Sieve(rules), Sieve(tuning)
    assert sum(new.check(text).action >= "mask" for text in traffic) < sum(
        old.check(text).action >= "mask" for text in traffic
    )
    write_rules(tuning, tmp_path / "tuned.csv")
    assert read_rules(tmp_path / "tuned.csv") == tuning.rules


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"rules": "赌博"}, TypeError, "rules must be a list"),
        ({"rules": [1]}, TypeError, "must be str"),
        ({"texts": "你好"}, TypeError, "texts must be a list"),
        ({"texts": ["你好", None]}, TypeError, r"texts\[1\] must be str"),
        ({"examples": ["ok"]}, TypeError, r"examples\[0\] must be a pair"),
        ({"examples": [("你好", 0)]}, TypeError, r"the label of examples\[0\] must be str"),
        ({"profile": "strict"}, OptionError, "unknown profile"),
        ({"false_alarms": 5}, OptionError, "from 0 to 1"),
        ({"false_alarms": float("nan")}, OptionError, "from 0 to 1"),
        ({"false_alarms": "1%"}, TypeError, "must be int or float"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        tune(**{"rules": ["赌博"]} | arguments)
