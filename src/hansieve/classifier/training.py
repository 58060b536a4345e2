"""From examples to a model, whose threshold and expectations come from cross-validation."""

from collections import Counter
from collections.abc import Iterable
from math import sqrt
from zlib import crc32

from ..examples import OK
from ..lists.bundled import starter_rules
from .assessing import blocks
from .lessons import distinct_examples
from .model import Expectation, Model
from .windows import NO_TABLES, build_weigher
from .words import WordMarker, plain_rules

_FOLDS = 5
# Examples that are easy to tell apart would put the threshold near 0, the margin of any unfamiliar text.
_LEAST_THRESHOLD = 20.0


def train(examples: Iterable[tuple[str, str]], false_alarms: float) -> Model:
    # By checksum within each label, so that dealing them out gives each fold its share of every label.
    lessons = sorted(
        distinct_examples(examples), key=lambda each: (each[1], crc32(each[0].encode(errors="surrogatepass")))
    )
    from .fitting import INNOCENT, Examples

    categories = tuple(sorted({label for _, label in lessons} - {OK}))
    numbers = {OK: INNOCENT} | {category: number for number, category in enumerate(categories)}
    words = plain_rules(starter_rules())
    marks, keys_of = WordMarker(words).marks, build_weigher(NO_TABLES).keys
    marked = [[(block, marks(block)) for block in blocks(text)] for text, _ in lessons]
    matrix = Examples(
        [b"".join([keys_of(*block) for block in each]) for each in marked],
        [numbers[label] for _, label in lessons],
        len(categories),
    )

    rows = range(len(lessons))
    # Each example's label, its margin and its likeliest category.
    trials: list[tuple[str, float, str | None]] = []
    for fold in range(_FOLDS):
        weigh = build_weigher(matrix.fit([row for row in rows if row % _FOLDS != fold])).weigh
        for row in rows[fold::_FOLDS]:
            margin, guess, spans = max(weigh(*block, _LEAST_THRESHOLD) for block in marked[row])
            trials.append((lessons[row][1], margin, categories[guess] if spans else None))

    threshold = _threshold([margin for label, margin, _ in trials if label == OK], false_alarms)
    totals = Counter(label for label, _, _ in trials)
    flagged = Counter(label for label, margin, _ in trials if margin > threshold)
    named = Counter(label for label, margin, guess in trials if margin > threshold and guess == label)
    expected = {
        label: Expectation(totals[label], flagged[label], named[label]) for label in (*categories, OK)
    }
    return Model(matrix.fit(rows), words, categories, threshold, expected)


def _threshold(innocent_margins: list[float], false_alarms: float) -> float:
    """One standard error on the safe side, since a few hundred examples show their worst percent only roughly."""
    allowed = false_alarms * len(innocent_margins)
    rank = max(round(allowed - sqrt(allowed)), 1)
    return max(sorted(innocent_margins)[-rank], _LEAST_THRESHOLD)
