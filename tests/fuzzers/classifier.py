"""Classifiers' files that were forged, with a checksum that fits. Each is refused, or can be used."""

import hashlib
from functools import cache

from trained import EXAMPLES, small_classifier

from hansieve import Classifier, ClassifierError
from hansieve.language import tablefile
from hansieve.sealed import CLASSIFIER

from .saved import forged_body

HEAD = CLASSIFIER.magic + CLASSIFIER.version.to_bytes(4, "little")


@cache
def sample():
    return tablefile.unpack(small_classifier().__getstate__()[len(HEAD) + 32 :])


def check(random):
    body = forged_body(random, sample())
    classifier = Classifier.__new__(Classifier)
    try:
        classifier.__setstate__(HEAD + hashlib.sha256(body).digest() + body)
    except ClassifierError:
        return "refused"
    for size in 0, 1, 1, 3, 20:
        text = "".join(text for text, _ in random.sample(EXAMPLES, size))
        risk = classifier.assess(text)
        assert 0 <= risk.score <= 1
        assert all(0 <= start < end <= len(text) for start, end in risk.spans)
    assert repr(classifier)
    return "loaded"
