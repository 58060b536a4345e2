"""`Sieve.over`: one sieve laid over another gives what one sieve of all their rules would."""

import pickle
import random
from dataclasses import replace

import pytest

from hansieve import OptionError, Rule, Sieve
from hansieve.core import parts, snapshot

pytestmark = pytest.mark.usefixtures("scanner")

WORDS = ["赌博", "傻逼", "畜生", "滚出去", "代购", "棋牌", "fuck", "诈骗"]
PHRASES = ["反赌博", "代购协议", "畜生道", "example.com"]
PIECES = [*WORDS, *PHRASES, "du博", "煞笔", "炸片", "f u c k", "你这", "提现", "13812345678", "，", "今天"]
ACTIONS = ["pass", "log", "mask", "review", "block"]
CATEGORIES = ["abuse", "ads", None]


def some_rules(draw):
    conditions = [{}, {}, {"mild": True}, {"cues": ["你这"]}, {"requires": ["提现"]}, {"unless": ["今天"]}]
    return [
        Rule(word, action=draw.choice(ACTIONS), category=draw.choice(CATEGORIES), **draw.choice(conditions))
        for word in draw.sample(WORDS, draw.randint(0, 6))
    ]


def edited_sieve(draw, **options):
    sieve = Sieve(some_rules(draw), allow=draw.sample(PHRASES, draw.randint(0, 2)), **options)
    if draw.random() < 0.5:
        sieve.add(some_rules(draw)[:2])
        sieve.remove(draw.choice(WORDS))
    return sieve


def flattened(own, base, actions):
    listed = {rule.word for rule in own.rules}
    rules = [*(rule for rule in base.rules if rule.word not in listed), *own.rules]
    flat = own.copy(allow=[*base.allow, *own.allow])
    flat.replace(replace(rule, action=actions.get(rule.category, rule.action)) for rule in rules)
    return flat


def outcomes(sieve, text):
    stream = sieve.stream()
    streamed = "".join(stream.wrap(text))
    verdicts = [sieve.check(text), stream.verdict, sieve.check(f"<b>{text}</b>", markup="html")]
    verdicts += sieve.check_many([text])
    rules = [hit.rule for hit in sieve.find(text, mode="all")]
    return [each.to_dict() for each in verdicts], streamed, rules, sieve.contains(text, at_least="review")


@pytest.mark.parametrize("seed", range(40))
def test_it_agrees_with_one_sieve_of_all_the_rules(seed, monkeypatch):
    monkeypatch.setattr(snapshot, "RULES_PER_EDIT", 0)
    draw = random.Random(seed)
    sieve = flat = edited_sieve(draw, profile=draw.choice(["standard", "standard", "basic"]))
    for _ in range(2):
        own = edited_sieve(draw, detect=draw.choice([[], ["url", "phone"]]))
        actions = {category: draw.choice(ACTIONS) for category in CATEGORIES[: draw.randint(0, 2)]}
        sieve, flat = own.over(sieve, actions=actions), flattened(own, flat, actions)
        if draw.random() < 0.3:
            added = some_rules(draw)[:1]
            sieve.add(added)
            flat.add(added)
        assert (sieve.rules, sieve.allow) == (flat.rules, flat.allow)
        for text in ("".join(draw.choices(PIECES, k=6)) for _ in range(3)):
            assert outcomes(sieve, text) == outcomes(flat, text), text
    assert outcomes(pickle.loads(pickle.dumps(sieve)), text) == outcomes(flat, text)


def test_it_compiles_nothing_and_later_edits_stay_apart(monkeypatch):
    base, own = Sieve([Rule("赌博", category="vice")], allow=["反赌博"]), Sieve(["代购"], allow=["代购协议"])
    with monkeypatch.context() as patch:
        patch.delattr(parts, "compile_rules")
        patch.delattr("hansieve.core.options.compile_phrases")
        both = own.over(base, actions={"vice": "block"})
    base.add("傻逼")
    own.remove("代购")
    both.add("诈骗")
    text = "赌博，反赌博，代购，代购协议，傻逼，诈骗"
    assert both.mask(text) == "**，反赌博，**，代购协议，傻逼，**"
    assert (both.check(text).action, base.check(text).action, own.check(text).action) == (
        "block",
        "mask",
        "pass",
    )


def test_a_category_that_is_switched_on_supports_mild_words_and_one_switched_off_does_not():
    base = Sieve([Rule("畜生", mild=True), Rule("上分", action="pass", category="games", mild=True)])
    on = Sieve().over(base, actions={"games": "log"})
    off = Sieve().over(on, actions={"games": "pass"})
    assert [sieve.mask("畜生上分") for sieve in (base, on, off)] == ["畜生上分", "**上分", "畜生上分"]


@pytest.mark.parametrize(
    ("base", "actions", "error", "message"),
    [
        (["赌博"], None, TypeError, "base must be Sieve"),
        (Sieve(), ["ads"], TypeError, "actions must be Mapping"),
        (Sieve(), {None: "log"}, TypeError, "a category in actions must be str"),
        (Sieve(), {"ads": "ban"}, OptionError, "unknown action 'ban' for the category 'ads'"),
    ],
)
def test_bad_arguments_are_named(base, actions, error, message):
    with pytest.raises(error, match=message):
        Sieve().over(base, actions=actions)
