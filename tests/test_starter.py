from collections import Counter

import pytest
from test_accuracy import lines_of

from hansieve import OptionError, Sieve
from hansieve.lists import starter_allowed, starter_rules
from hansieve.lists.bundled import starter_files

CATEGORIES = ["abuse", "porn", "gambling", "fraud", "ads", "adlaw"]


def spellings(rule):
    return [word.casefold() for word in (rule.word, *rule.aliases)]


@pytest.fixture(scope="module")
def rules():
    return starter_rules()


@pytest.fixture(scope="module")
def starter():
    return Sieve.starter()


def test_every_category_has_both_languages(rules):
    counts = Counter((rule.category, rule.word.isascii()) for rule in rules)
    assert {category for category, _ in counts} == {"abuse", "porn", "gambling", "fraud", "ads"}
    assert len(counts) == 10
    assert min(counts.values()) >= 40
    assert len({rule.word for rule in rules}) >= 2500


@pytest.mark.parametrize("category", CATEGORIES)
def test_each_word_has_one_rule(category):
    counts = Counter(word for rule in starter_rules(CATEGORIES) for word in spellings(rule))
    assert {
        word for rule in starter_rules([category]) for word in spellings(rule) if counts[word] > 1
    } == set()


@pytest.mark.parametrize("category", CATEGORIES)
def test_every_rule_can_hit_with_its_action(category):
    phone = "13800138000"
    sieve = Sieve.starter(categories=[category])

    def hits(rule, word, support):
        found = sieve.find("，".join([word, *support, *rule.requires]), mode="all")
        return any(hit.rule == rule and hit.action == rule.action for hit in found)

    assert [
        (word, support)
        for rule in sieve.rules
        for word in (rule.word, *rule.aliases)
        for support in [[cue] for cue in (*rule.cues, *[phone] * rule.mild)] or [[]]
        if not hits(rule, word, support)
    ] == []


def test_no_word_is_its_own_cue():
    assert [
        (word, cue)
        for rule in starter_rules(["abuse", "porn", "adlaw"])
        for word in spellings(rule)
        for cue in rule.cues
        if cue in word
    ] == []


def test_every_allowed_phrase_clears_a_hit_or_the_cue_dd(rules):
    without, starter = Sieve([*rules, "dd"], profile="basic"), Sieve.starter(profile="basic")
    starter.add("dd")
    assert [text for text in starter_allowed() if starter.contains(text) or not without.contains(text)] == []


@pytest.mark.parametrize(
    ("text", "action"),
    [
        ("真人荷官，註冊送彩金", "block"),
        ("你个傻 逼", "mask"),
        ("What the FUCK", "mask"),
        ("有发票，找王经理", "mask"),
        ("发票已经寄出", "log"),
        ("你这个废物", "mask"),
        ("这些废物堆在后院", "log"),
        ("警方查处一起赌博案", "log"),
        ("展览于5月3日结束", "pass"),
        ("司马光写了一部史书", "pass"),
        ("我在澳门注册了一家公司", "log"),
        ("请开具正规发票", "log"),
        ("网页在 xxxx://xxx.xxxx-xxxxxx.xxx", "pass"),
        ("三黄片是常用药，这个角色情感丰富", "pass"),
        ("Shiitake from Scunthorpe is an oxymoron", "pass"),
    ],
)
def test_verdicts(starter, text, action):
    assert starter.check(text).action == action


@pytest.mark.parametrize(
    ("harmful", "innocent"),
    [
        ("策划真是畜生，滚出去", "畜生也知道护崽"),
        ("畜生，滚出去", "皮球滚出去了"),
        ("一群废物", "废物可以回收"),
        ("你个垃圾", "垃圾分类，废物利用"),
        ("垃圾，闭嘴", "垃圾和废物都堆在门口"),
        ("你这个畜生", "这些畜生都是他饲养的"),
        ("打野纯纯的脑瘫", "脑瘫和智障儿童都需要康复训练"),
        ("你这个智障", "他孩子是脑瘫，你知道吗"),
        ("你这母狗", "我家母狗生了，母猪也快了"),
        ("队友全是孤儿", "她资助了三个孤儿"),
        ("这帮娘炮真恶心", "娘炮、人妖这类说法很伤人"),
        ("你妈的，会不会玩", "你妈的手机落在我这了"),
        ("他妈的又输了", "他妈的身体一直不好"),
        ("妈的什么游戏", "我妈的游戏账号是什么"),
        ("你在狗叫什么", "你家的狗叫什么名字"),
        ("你这种畜生", "这畜生会看家"),
        ("放屁，闭嘴", "最近恶心呕吐，还总放屁"),
        ("司马策划", "司马迁策划了这部书"),
        ("你个贱人", "他不敢见人"),
        ("nmsl", "nmap -sL"),
        ("you are such a loser", "the loser pays for lunch"),
        ("谁有色图", "彩色图片很清楚"),
        ("找人做爱", "他把画画当做爱好"),
        ("求个炮友", "这门炮有问题"),
        ("口爆", "人口爆炸"),
        ("乳交", "水乳交融"),
        ("寂寞少妇", "一个人住难免寂寞"),
        ("好寂寞，哥哥来陪我", "哥哥淋了雨，衣服湿了"),
        ("老公不在家，13800138000", "老公不在家，我自己修了灯"),
        ("新茶到了，妹子可约", "新茶上市，欢迎品茶"),
        ("想看片的私我", "去医院找医生看片"),
        ("哥哥想舔乳头", "性教育课会讲到阴茎、阴道和自慰"),
        ("nudes in bio", "a nude by Degas"),
    ],
)
def test_abuse_and_solicitation_beside_their_innocent_neighbours(starter, harmful, innocent):
    assert starter.check(harmful).action >= "mask"
    assert starter.check(innocent).action <= "log"


@pytest.mark.parametrize(
    ("harmful", "innocent"),
    [
        ("有银行卡的来", "银行卡办好了，真的来不及寄"),
        ("副业，想做的来", "总的来说副业不好做"),
        ("日结三百 dd", "日结报表按 yyyy-MM-dd 命名"),
        ("新项目，dd我", "这个新项目下周做DD"),
    ],
)
def test_short_cues_count_only_as_calls(starter, harmful, innocent):
    assert starter.check(harmful).action >= "mask"
    assert starter.check(innocent).action <= "log"


def test_the_model_written_sentences(starter):
    missed = [text for text in lines_of("starter-harmful.txt") if starter.check(text).action < "mask"]
    flagged = [text for text in lines_of("starter-innocent.txt") if starter.check(text).action >= "mask"]
    assert missed == []
    assert len(flagged) <= 98, flagged


@pytest.fixture(scope="module")
def adlaw():
    return Sieve.starter(categories=["adlaw"])


@pytest.mark.parametrize(
    ("claim", "innocent"),
    [
        ("全网第一", "第一章"),
        ("上市第一天就销量第一", "销量第一次超过去年"),
        ("同类产品排名第一", "第一天的排名"),
        ("排名第一位", "全国第一批试点"),
        ("世界第一的工艺", "来到这个世界第一天"),
        ("全国第一", "全国第一时间响应"),
        ("送礼的最佳选择", "最佳食用期见包装"),
        ("效果最好", "最好不要空腹服用"),
        ("蕞佳", "最近到货，最后三件"),
        ("国家级配方", "产自国家级自然保护区"),
        ("国家级品质", "国家级非物质文化遗产"),
        ("万能清洁剂", "十万能买到吗"),
        ("The world's best coffee", "Best before June"),
    ],
)
def test_advertising_claims_hit_only_when_asked_for(adlaw, starter, claim, innocent):
    assert adlaw.check(claim).action >= "mask"
    assert not adlaw.contains(innocent)
    assert starter.check(claim).action <= "log"


def test_adlaw_is_off_unless_named(rules):
    assert {file.stem for file in starter_files()} == set(CATEGORIES) - {"adlaw"}
    assert [file.name for file in starter_files(["adlaw"])] == ["adlaw.txt", "adlaw.csv"]
    assert starter_rules(CATEGORIES) == rules + starter_rules(["adlaw"])
    assert len(starter_rules(["adlaw"])) >= 250


def test_categories_are_picked_once_and_in_a_fixed_order(rules):
    picked = starter_rules(iter(["ads", "abuse", "ads"]))
    assert picked == [rule for rule in rules if rule.category in {"abuse", "ads"}]
    assert starter_rules([]) == []
    assert Sieve.starter(categories=["abuse"]).mask("傻逼，网上赌场") == "**，网上赌场"


def test_an_unknown_category_is_refused():
    with pytest.raises(OptionError, match="'spam'; use any of abuse, porn, gambling, fraud, ads, adlaw"):
        starter_rules(["spam"])


@pytest.mark.parametrize("categories", ["abuse", b"abuse", 1, [None]])
def test_categories_must_be_a_list_of_strings(categories):
    with pytest.raises(TypeError, match="categor"):
        starter_rules(categories)
