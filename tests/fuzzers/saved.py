"""Saved sieves that were forged, with a checksum that fits. Each is refused, or can be used in every way."""

import hashlib
import json
from array import array
from functools import cache
from random import Random

from disguising import make_scene

from hansieve import Rule, SavedSieveError, Sieve
from hansieve.language import tablefile
from hansieve.rules import PROFILES
from hansieve.sealed import SIEVE

from .mutation import mutated, overwritten

HEAD = SIEVE.magic + SIEVE.version.to_bytes(4, "little")
SAMPLES = 40
NUMBERS = [
    0,
    1,
    2,
    3,
    4,
    8,
    12,
    15,
    16,
    32,
    42,
    97,
    255,
    0x200B,
    0x8D4C,
    0xD800,
    0xFFFF,
    0x10FFFF,
    0x110000,
    -1,
]
VALUES = [
    None,
    True,
    0,
    -1,
    65,
    10**30,
    1.5,
    "",
    " ",
    "*",
    "exact",
    "basic",
    "赌" * 300,
    "\ud800",
    [],
    [""],
    {},
]
VALUES += [["赌博"], ["phone"], [[]], {"word": "a"}, {"aliases": ["a", "b"]}]
JSON_PIECES = [b'"', b",", b":", b"[", b"]", b"{", b"}", b"\\", b"\xff", b"9", b"null"]


@cache
def sample(number):
    """A saved sieve's arrays, and a text that has hits."""
    random = Random(number)
    rules, text, options = make_scene(random, rules=random.choice([1, 6, 30]))
    rules.append(Rule("兼职", action="block", aliases=["副业"], requires=["刷单"], unless=["警惕"], within=9))
    options |= {"profile": random.choice(PROFILES), "detect": ["qq"]}
    data, _ = Sieve(rules, **options).__getstate__()
    return tablefile.unpack(data[len(HEAD) + 32 :]), text + "副业刷单"


def forged_numbers(random, view):
    items, most = view.tolist() or [0], 256**view.itemsize - 1
    for _ in range(random.choice([1, 1, 2, 5, 30])):
        at = random.randrange(len(items))
        near = items[at] + random.choice([-1, 1])
        items[at] = random.choice(
            [random.choice(NUMBERS), random.choice(items), near, random.randint(0, most)]
        )
    if random.random() < 0.1:
        items = mutated(random, items, [[0], [1]])
    typecode = random.choice("BHI") if random.random() < 0.05 else view.format
    return array(typecode, [item % 256 ** array(typecode).itemsize for item in items])


def forged_value(random, value):
    if not (value and isinstance(value, list | dict)) or random.random() < 0.1:
        return random.choice(VALUES)
    key = random.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if random.random() < 0.15:
        del value[key]
    else:
        value[key] = forged_value(random, value[key])
    return value


def forged_body(random, original):
    arrays = dict(original)
    for name in random.sample(list(arrays), random.choice([1, 1, 1, 2, 3])):
        data = bytes(arrays[name])
        if random.random() < 0.03:
            del arrays[name]
        elif name not in ("header", "words"):
            arrays[name] = memoryview(forged_numbers(random, arrays[name]))
        elif random.random() < 0.2:
            arrays[name] = memoryview(mutated(random, data, JSON_PIECES))
        else:
            arrays[name] = memoryview(json.dumps(forged_value(random, json.loads(data))).encode())
    body = tablefile.pack(arrays)
    if random.random() < 0.9:
        return body
    return overwritten(random, body) if random.random() < 0.5 else mutated(random, body, JSON_PIECES)


def use(sieve, text):
    for hit in sieve.check(text).matches:
        assert hit.text == text[hit.start : hit.end]
        assert hit.rule.word == hit.to_dict()["word"]
        hit.explain()
    stream = sieve.stream()
    stream.feed(text[: len(text) // 2])
    stream.close()
    sieve.add("新词")
    assert Rule("新词") in sieve.rules


def check(random):
    arrays, text = sample(random.randrange(SAMPLES))
    body = forged_body(random, arrays)
    sieve = Sieve.__new__(Sieve)
    try:
        sieve.__setstate__((HEAD + hashlib.sha256(body).digest() + body, {}))
    except SavedSieveError:
        return "refused"
    # The forged units themselves, so that the scanner walks into them.
    units = tablefile.unpack(body).get("cache.units", [])
    use(sieve, text + "".join(chr(unit) for unit in units[:300] if unit <= 0x10FFFF))
    return "loaded"
