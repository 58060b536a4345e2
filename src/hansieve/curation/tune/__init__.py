"""Makes an inherited list fit to go live. No I/O: rules and messages come in, and rules with a report go out.

`cleaning.py` mends what lint finds. `trial.py` counts what each rule hits, as it is and narrowed. From that and the
dictionary, `forecast.py` says how often it will hit new messages, and `judge.py` what it is worth. `choosing.py`
decides which rules must change. `tuner.py` runs these steps, and measures them on the messages of `holdout.py`.
"""

from collections.abc import Iterable

from ...rules import DEFAULT_PROFILE, Profile, Rule
from .. import FALSE_ALARMS
from .report import Tuning
from .tuner import Tuner


def tune(
    rules: Iterable[Rule | str],
    texts: Iterable[str] = (),
    examples: Iterable[tuple[str, str]] = (),
    *,
    profile: Profile = DEFAULT_PROFILE,
    false_alarms: float = FALSE_ALARMS,
) -> Tuning:
    """The rules, changed so that they leave ordinary messages alone, with the reason for each change.

    Args:
        rules: Rules and words, as for `Sieve`.
        texts: Ordinary messages. They are read once, so a generator will do.
        examples: Pairs of a text and its label. The label `ok` means innocent, and any other harmful.
        profile: That of the rules which name none. Unless it is the default, it is written into them.
        false_alarms: From 0 to 1: the share of ordinary messages that the list may be expected to flag.

    >>> tuning = tune(["电影", "操", "傻逼", "傻逼"], ["去操场看电影", "这电影真傻逼"])
    >>> tuning.rules
    [Rule('电影', action='log'), Rule('操', inside_words=False), Rule('傻逼')]
    >>> [(change.old.word, change.reason) for change in tuning.changes]
    [('傻逼', 'duplicate'), ('操', 'inside-words'), ('电影', 'common')]
    """
    tuner = Tuner(rules, examples, profile=profile, false_alarms=false_alarms)
    tuner.add(texts)
    return tuner.finish()
