"""Verdicts of the starter lists for gambling, fraud and ads. Every message is model-written."""

from collections import Counter

import pytest

from hansieve import Sieve
from hansieve.lists import starter_rules

CATEGORIES = ["gambling", "fraud", "ads"]
PHONE = "13800138000"

# For each kind: its category, what a moderator would remove, and innocent neighbours.
KINDS = {
    "casinos": (
        "gambling",
        [
            "PG电子今晚放水，出款稳",
            "新开的台子，首存翻倍",
            "江南体育注册就有彩金",
            "casino bonus for new players",
        ],
        [
            "江南体育馆周末有球赛",
            "这部电影问鼎国际大奖",
            "我们住在永利，离码头很近",
            "We drove past a casino",
        ],
    ),
    "card rooms": (
        "gambling",
        ["一元一分红中麻将，免押进群", "亲友圈随时上桌", "棋牌秒提现", "街机捕鱼，可以下分"],
        ["长途电话一元一分钟", "过年陪奶奶打麻将", "酒店有棋牌室和健身房", "房卡落在前台了", "他跑得快"],
    ),
    "red packets": (
        "gambling",
        ["红包扫雷，中雷赔一点五倍", "新开禁抢群，发包就有奖"],
        ["群里的红包我没抢到", "扫雷我只会玩初级"],
    ),
    "lotteries": (
        "gambling",
        ["快三导师一对一，带你回血", "今晚特码已出", "买码的看过来，本期必中", "澳门今晚开什么生肖"],
        ["这个英雄能稳定回血", "鞋子怕买大买小", "你的生肖是什么", "我买了一张彩票", "今晚一起上分"],
    ),
    "sports betting": (
        "gambling",
        ["昨日红单，想跟的上车", "滚球推单，连红七天", "世界杯买球平台推荐"],
        ["我去买球，下午一起踢", "主队让球半个，还是输了", "警方侦破一起赌球案"],
    ),
    "money mules": (
        "fraud",
        ["跑分车队直招，卡接回U", "帮忙收款，佣金好说", "有银行卡的来，当面结"],
        ["这台手机跑分很高", "我在练卡农", "警方打掉一个跑分洗钱团伙，抓获卡农十二人", "公司走账要几天"],
    ),
    "cards and payment codes": (
        "fraud",
        ["高价收银行卡", "收款码出租，一天两百", "闲置手机卡可以换钱"],
        ["闲置银行卡怎么注销", "这家店只收银行卡", "把收款码发给我", "对公账户怎么开"],
    ),
    "crypto": (
        "fraud",
        ["长期收U，线下面交", "USDT承兑，利润稳定", "flash usdt available"],
        ["低价出U盘一个", "USDT是一种稳定币"],
    ),
    "phone lines": (
        "fraud",
        ["手机口一小时两百", "有两部手机就能做，小时结", "短信代发，封卡包赔"],
        ["我有两部手机", "到家给我发短信", "电话卡该充值了"],
    ),
    "tasks and rebates": (
        "fraud",
        ["垫付任务，本佣同返", "转100返888，仅限今天", "在家刷单，一单一结"],
        ["运费我先垫付了", "违约方应双倍返还定金", "刷单是违法的"],
    ),
    "loans": (
        "fraud",
        ["黑户可做，下款再收费", "专业修复征信，需要的私信", "内部口子，不用还"],
        [
            "逾期以后怎么修复征信",
            "信用卡怎么提额",
            "白条取现的利息高吗",
            "这本书不用还了",
            "房贷额度批下来了",
        ],
    ),
    "investments and easy money": (
        "fraud",
        ["进群领牛股，盈利后分成", "缺钱的兄弟来，带你翻身", "一天3k，当天结"],
        ["这只股票今天涨停了", "我最近缺钱，别找我借", "咸鱼也想翻身", "这家酒店一天500"],
    ),
    "paid posting": (
        "ads",
        ["小红书代发，不限粉丝", "评论2元一条，复制就行", "招水军，发完就结"],
        ["工资由银行代发", "毛巾5元一条", "评论区好多水军"],
    ),
    "paid likes": (
        "ads",
        ["点赞关注，五毛一单", "专业投票，不掉粉", "get paid to like videos"],
        ["喜欢的话点赞关注一下", "这个月涨粉很慢", "配送费3元一单"],
    ),
    "accounts": (
        "ads",
        ["长期收微信老号", "专业解封，永封可解", "抖音号出售"],
        ["你们店收微信吗", "微信解封要多久", "我换了微信号", "小区今天解封了"],
    ),
    "referrals": (
        "ads",
        ["APP拉新，一单一给", "没下载过的来，秒结", "use my referral code"],
        ["这个季度的目标是拉新", "我没注册过这个网站", "晚上一起做任务"],
    ),
    "side jobs": (
        "ads",
        ["线上兼职，做完就结", "宝妈可做，日结", "有手就行，一单8块"],
        ["这一关有手就行", "周末兼职开滴滴", f"咖啡店招兼职，无需经验，电话{PHONE}", "我想发展一门副业"],
    ),
    "diversion": (
        "ads",
        ["想了解的私聊", "点我头像，主页有联系", "加我绿泡泡"],
        ["感兴趣的同学可以报名", "今天要做的事很多", "伤口需要引流", "他折了一只纸飞机"],
    ),
}


@pytest.fixture(scope="module")
def starter():
    return Sieve.starter()


@pytest.fixture(scope="module")
def rules():
    return starter_rules(CATEGORIES)


def flagged_categories(sieve, text):
    return {hit.category for hit in sieve.find(text, mode="all") if hit.action >= "mask"}


@pytest.mark.parametrize(
    ("category", "text"), [(category, text) for category, texts, _ in KINDS.values() for text in texts]
)
def test_an_offer_is_flagged_in_its_category(starter, category, text):
    assert category in flagged_categories(starter, text)


@pytest.mark.parametrize("text", [text for *_, texts in KINDS.values() for text in texts])
def test_its_innocent_neighbour_is_not(starter, text):
    assert flagged_categories(starter, text) == set()


@pytest.mark.parametrize(
    "text",
    [
        "诚聘会计，男女不限，多劳多得",
        "急招服务员，包教包会",
        "棋牌室转让",
        "本店可以开发票",
        "贷款的事请问银行",
        "捡到一张银行卡",
        "钢琴课，教你弹卡农",
        "宝妈转让婴儿车，非诚勿扰",
        "出售二手音频线，操作简单，可当面",
        "快递代收",
        "招聘生产计划员，新手可做",
        "联系人李红波",
        "开业豪礼相送",
        "一类卡和对公户的问题请咨询柜台",
        "5月3日入住",
        "会议当天结束",
        "建立结构模型",
    ],
)
def test_a_phone_number_does_not_condemn_everyday_words(starter, text):
    assert flagged_categories(starter, f"{text}，{PHONE}") == set()


@pytest.mark.parametrize(("word", "other"), [("亲友圈", "免房费"), ("码商", "走担保"), ("白号", "收号")])
def test_a_mild_word_needs_another_or_a_contact_detail(starter, word, other):
    texts = [word, f"{word}，{other}", f"{word} {PHONE}"]
    assert [starter.check(text).action for text in texts] == ["log", "mask", "mask"]


@pytest.mark.parametrize(
    "text",
    [
        "买s码还是m码",
        "怀疑被调包过，已联系客服",
        "购K码",
        "确保过程顺利",
        "面包过期了",
        "D盘满了",
        "看码数再下单",
    ],
)
def test_short_words_are_not_flagged_in_ordinary_text(starter, text):
    assert flagged_categories(starter, text) == set()


@pytest.mark.parametrize("text", ["科目二包过", "考试保过", "私彩招代理", "黑hu也能贷", "专业爆粉"])
def test_short_words_are_flagged_in_offers(starter, text):
    assert starter.check(text).action >= "mask"


def test_each_word_has_one_rule(rules):
    counts = Counter(word.casefold() for rule in rules for word in (rule.word, *rule.aliases))
    assert [word for word, count in counts.items() if count > 1] == []


def test_no_word_is_its_own_cue(starter, rules):
    weak = [rule.word for rule in rules if rule.cues or rule.mild]
    harsh = [
        hit.word
        for word in weak
        for hit in starter.find(word, mode="all")
        if hit.word == word and hit.action > "log"
    ]
    assert harsh == []


def test_one_edit_switches_a_word_off():
    sieve = Sieve.starter()
    assert sieve.mask("棋牌下载") == "**下载"
    sieve.remove("棋牌")
    assert sieve.mask("棋牌下载") == "棋牌下载"
