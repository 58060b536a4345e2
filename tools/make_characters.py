"""Makes the tables of single characters: what each costs, and which others it can pass for at what price."""

from array import array
from collections import defaultdict
from collections.abc import Mapping

import chinese
import shapes
import sounds
import sources
from shapes import Likeness

from hansieve.engine.bounds import CHEAPEST_LIKENESS
from hansieve.engine.weights import WEIGHTS
from hansieve.language.disguises import MUTUAL, SOUND_SHIFT, TABLED, Alternative, Disguise
from hansieve.language.folds import Kind, fold, kind

# By likeness: its price for the same syllable, for a near one, and for any other.
LIKENESS_PRICES = {
    Likeness.LOOK_ALIKE: (8, 12, 16),
    Likeness.ADDED: (6, 10, 14),
    Likeness.SWAPPED: (8, 14, 20),
    Likeness.REMOVED: (8, 16, 28),
    Likeness.OUTLINE: (12, 20, 28),
}
HABITUAL_PRICE = 8  # of a stand-in from respellings.txt
# A reader who does not know a character reads its core (有边读边).
UNKNOWN_RANK = 3500
CORE_READING_PRICE = 4

CLAUSE_MARKS = ",!;:。、"
CLAUSE_PRICE = 20
BREAK_MARKS = ".?/()[]<>《》【】「」『』“”\"'‘’"
BREAK_PRICE = 10
NOISE_PRICE = 4

# Costs of a character by itself.
UNCOMMON_COST = 31
RARE_COST = 42


def make() -> dict[str, array]:
    surnames, given_names, foreign_names = chinese.name_costs()
    rows, facts = _facts()
    return {
        "costs": by_unit("B", chinese.single_costs() | _noise_prices()),
        "surname_costs": by_unit("B", surnames),
        "given_name_costs": by_unit("B", given_names),
        "foreign_name_costs": by_unit("B", foreign_names),
        "usual_readings": by_unit("H", sounds.usual_readings()),
        "rows": by_unit("I", rows),
        "facts": facts,
        "word_readings": array(
            "H", [item for pair, both in sounds.word_readings().items() for item in (*map(ord, pair), *both)]
        ),
    }


def by_unit(typecode: str, values: Mapping[str, int]) -> array:
    return array(typecode, [values.get(chr(unit), 0) for unit in range(TABLED)])


def _noise_prices() -> dict[str, int]:
    # The price of unit 0 serves for the units beyond the table.
    noise = [
        char for char in map(chr, range(TABLED)) if char == "\0" or kind(char) in (Kind.NOISE, Kind.SPACE)
    ]
    prices = dict.fromkeys(noise, NOISE_PRICE)
    return prices | dict.fromkeys(BREAK_MARKS, BREAK_PRICE) | dict.fromkeys(CLAUSE_MARKS, CLAUSE_PRICE)


def _readings(char: str) -> dict[int, int]:
    readings = dict(sounds.spoken_readings().get(char, {}))
    if chinese.character_ranks()[char] > UNKNOWN_RANK:
        for core in [*shapes.cores().get(char, []), *shapes.variants().get(char, [])]:
            if core in shapes.listable() and core in sounds.usual_readings():
                readings.setdefault(sounds.usual_readings()[core], CORE_READING_PRICE)
    return readings


def _sound_distance(written: str, listed: str) -> int:
    """0 for the same syllable, 1 for a near one, 2 for another."""
    wanted = sounds.spoken_readings().get(listed, {})
    pairs = [(first, second) for first in sounds.spoken_readings().get(written, {}) for second in wanted]
    if any(sounds.toneless(first) == sounds.toneless(second) for first, second in pairs):
        return 0
    return 1 if any(first >> SOUND_SHIFT == second >> SOUND_SHIFT for first, second in pairs) else 2


def _likenesses() -> dict[str, dict[str, tuple[int, int]]]:
    found: defaultdict[str, dict[str, tuple[int, int]]] = defaultdict(dict)

    def offer(written: str, listed: str, price: int, disguise: int) -> None:
        if written != listed and listed in sounds.usual_readings():
            found[written][listed] = min((price, disguise), found[written].get(listed, (price, disguise)))

    for written, listed, likeness in shapes.likenesses():
        distance = _sound_distance(written, listed)
        disguise = Disguise.SHAPE if distance == 2 else Disguise.SHAPE | Disguise.SOUND
        offer(written, listed, LIKENESS_PRICES[likeness][distance], disguise)
    for listed, *stand_ins in sources.own_rows("respellings.txt"):
        for written in map(fold, stand_ins) if len(listed) == 1 else ():
            if written in chinese.character_ranks():
                is_sound = _sound_distance(written, fold(listed)) < 2
                offer(
                    written, fold(listed), HABITUAL_PRICE, Disguise.SOUND if is_sound else Disguise.RESPELLING
                )
    return found


def _alternatives(char: str, readings: dict[int, int], likenesses: dict[str, tuple[int, int]]) -> list[int]:
    """Only a rare character may have another sound, unless it passes for a mutual look-alike."""
    usual, is_rare = sounds.usual_readings(), chinese.single_costs()[char] >= RARE_COST
    offers = [(WEIGHTS.same_sound + price, reading) for reading, price in readings.items() if is_rare]
    offers += [
        (price, usual[listed])
        for listed, (price, _) in likenesses.items()
        if is_rare or (char, listed) in shapes.mutual()
    ]
    prices = {reading >> SOUND_SHIFT: price for price, reading in sorted(offers, reverse=True)}
    prices.pop(usual.get(char, 0) >> SOUND_SHIFT, None)
    return [item for sound, price in sorted(prices.items()) for item in Alternative((sound,), price).pack()]


def _facts() -> tuple[dict[str, int], array]:
    likenesses = _likenesses()
    if min(price for each in likenesses.values() for price, _ in each.values()) < CHEAPEST_LIKENESS:
        raise ValueError("a likeness costs less than CHEAPEST_LIKENESS in engine/bounds.py")
    rows, facts = {}, array("I", [0])  # row 0 is for units of which nothing is known
    for char in chinese.character_ranks():  # common characters together, for the cache
        readings = _readings(char)
        packed = [
            ord(listed) << 16 | price << 8 | how | MUTUAL * ((char, listed) in shapes.mutual())
            for listed, (price, how) in likenesses[char].items()
        ]
        lists = [
            _alternatives(char, readings, likenesses[char]),
            [price << 16 | reading for reading, price in readings.items()],
            sorted(packed, key=lambda likeness: (not likeness & MUTUAL, likeness)),
        ]
        if any(lists):
            rows[char] = len(facts)
            facts.append(int.from_bytes(bytes(map(len, lists)), "little"))
            facts.extend(item for items in lists for item in items)
    return rows, facts
