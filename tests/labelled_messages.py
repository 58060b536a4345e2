"""Messages that `house_classifier` is sure of, picked by their scores so that tests outlast a change of its weights."""

from trained import EXAMPLES, house_classifier


def _by_score(label):
    texts = [text for text, given in EXAMPLES if given == label and not set(text) & set('",<&')]
    chinese = [text for text in texts if not text.isascii() and len(text) <= 24]
    return sorted(chinese, key=lambda text: house_classifier().assess(text).score)


INNOCENT = _by_score("ok")[0]
ABUSE = _by_score("abuse")[-1]
LURES = _by_score("gambling")[:-6:-1]
LURE = LURES[0]
