"""Rules: what to look for, and what to do about it. Also the checks of arguments that all calls share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from itertools import islice
from typing import Any, Literal, TypeVar, get_args

from .errors import Error, Fault, OptionError, RuleError
from .language.folds import is_blank
from .limits import MAX_ENTRY_LENGTH, MAX_WITHIN, MAX_WORDS_IN_FIELD

_Item = TypeVar("_Item")

Profile = Literal["exact", "basic", "standard", "aggressive", "nickname"]
PROFILES: tuple[Profile, ...] = get_args(Profile)
DEFAULT_PROFILE: Profile = "standard"
DEFAULT_GAP = 16


class Action(StrEnum):
    """What to do about a hit, mildest first. Actions compare in that order, not by spelling.

    Every hit is reported. Those of `mask`, `review` and `block` are also masked.

    >>> Action("block") > Action.MASK >= "log"
    True
    """

    PASS = "pass"
    LOG = "log"
    MASK = "mask"
    REVIEW = "review"
    BLOCK = "block"

    def __lt__(self, other: str) -> bool:
        return SEVERITY[self] < SEVERITY[Action(other)]

    def __le__(self, other: str) -> bool:
        return SEVERITY[self] <= SEVERITY[Action(other)]

    def __gt__(self, other: str) -> bool:
        return SEVERITY[self] > SEVERITY[Action(other)]

    def __ge__(self, other: str) -> bool:
        return SEVERITY[self] >= SEVERITY[Action(other)]


SEVERITY = {action: rank for rank, action in enumerate(Action)}
_ACTIONS = {action.value: action for action in Action}


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Rule:
    """A listed word and its settings. Rules are immutable and hashable.

    >>> Sieve([Rule("赌博", action="block", category="gambling")]).first("别赌博").rule
    Rule('赌博', action='block', category='gambling')
    """

    word: str
    action: Action
    category: str | None
    replacement: str | None
    profile: Profile | None
    whole_word: bool
    aliases: tuple[str, ...]
    requires: tuple[str, ...]
    unless: tuple[str, ...]
    within: int
    inside_words: bool
    mild: bool
    cues: tuple[str, ...]

    def __init__(
        self,
        word: str,
        *,
        action: Action | str = Action.MASK,
        category: str | None = None,
        replacement: str | None = None,
        profile: Profile | None = None,
        whole_word: bool = True,
        aliases: Iterable[str] = (),
        requires: Iterable[str] = (),
        unless: Iterable[str] = (),
        within: int = 100,
        inside_words: bool = True,
        mild: bool = False,
        cues: Iterable[str] = (),
    ) -> None:
        """Checks the fields.

        Args:
            word: What to look for. A `*` between two characters allows a wider gap there.
            action: What to do about a hit: `pass`, `log`, `mask`, `review` or `block`.
            category: A label of your own, reported with each hit.
            replacement: What replaces a hit when the call names no replacement.
            profile: Overrides the sieve's profile.
            whole_word: Whether a hit must not start or end inside a Latin word or a number.
            aliases: Other spellings, whose hits are reported as `word`.
            requires: Words that must all be nearby, in any order.
            unless: Words of which none may be nearby.
            within: What is nearby: at most this many characters between the two hits.
            inside_words: Whether a hit may lie inside a longer ordinary word. In `exact` it always may.
            mild: Whether a hit is only logged unless another mild word, a contact detail or a cue is nearby.
            cues: Words of which one must be nearby, or the hit is only logged.

        >>> sieve = Sieve([Rule("兼职", requires=["刷单"], unless=["警惕"])])
        >>> [sieve.mask(text) for text in ("招兼职，刷单", "兼职家教", "警惕兼职刷单")]
        ['招**，刷单', '兼职家教', '警惕兼职刷单']
        >>> sieve = Sieve([Rule("操", inside_words=False)])
        >>> sieve.mask("操场"), sieve.mask("操！")
        ('操场', '*！')
        >>> sieve = Sieve([Rule("畜生", mild=True, cues=["你这"]), Rule("滚出去", mild=True)])
        >>> [sieve.mask(text) for text in ("别打畜生", "你这畜生", "畜生，滚出去")]
        ['别打畜生', '你这**', '**，***']
        """
        check_entry(word)
        if not isinstance(action, Action):
            action = action_named(action, repr(word), RuleError)
        if category is not None:
            check_type("category", category, str)
        if replacement is not None:
            check_type("replacement", replacement, str)
        if profile is not None:
            check_profile(profile, RuleError)
        check_type("whole_word", whole_word, bool)
        check_number("within", within, MAX_WITHIN, RuleError)
        check_type("inside_words", inside_words, bool)
        check_type("mild", mild, bool)
        assign = object.__setattr__
        assign(self, "word", word)
        assign(self, "action", action)
        assign(self, "category", category)
        assign(self, "replacement", replacement)
        assign(self, "profile", profile)
        assign(self, "whole_word", whole_word)
        assign(self, "aliases", _entries("aliases", aliases))
        assign(self, "requires", _entries("requires", requires))
        assign(self, "unless", _entries("unless", unless))
        assign(self, "within", within)
        assign(self, "inside_words", inside_words)
        assign(self, "mild", mild)
        assign(self, "cues", _entries("cues", cues))

    def to_dict(self) -> dict[str, Any]:
        """Data for JSON: the word, and the fields that differ from their defaults. `Rule(**it)` is equal.

        >>> Rule("微信", action="review", aliases=["绿泡泡"]).to_dict()
        {'word': '微信', 'action': 'review', 'aliases': ['绿泡泡']}
        """
        fields = {"word": self.word} | self._changed()
        return {name: list(value) if isinstance(value, tuple) else value for name, value in fields.items()}

    def _changed(self) -> dict[str, Any]:
        fields = {name: getattr(self, name) for name in self.__slots__[1:]} | {"action": self.action.value}
        return {name: value for name, value in fields.items() if value != getattr(DEFAULT_SETTINGS, name)}

    def __repr__(self) -> str:
        changed = [f"{name}={value!r}" for name, value in self._changed().items()]
        return f"Rule({', '.join([repr(self.word), *changed])})"

    def __reduce__(self) -> tuple[object, ...]:
        # By name, so that a pickle still opens when there are more fields.
        return partial(Rule, **self.to_dict()), ()


def with_word(settings: Rule, word: str) -> Rule:
    """The rule for `word` that has the other fields of `settings`."""
    return settings if settings.word == word else replace(settings, word=word)


def action_named(name: str, owner: str, error: type[Error]) -> Action:
    if not isinstance(name, str):
        message = f"the action for {owner} must be str, not {type(name).__name__}"
        raise TypeError(Fault(message, cause="value-wrong-type", field="action"))
    if name not in _ACTIONS:
        message = f"unknown action {name!r} for {owner}; use one of {', '.join(Action)}"
        raise error(Fault(message, cause="value-unknown-action", value=name))
    return _ACTIONS[name]


def check_type(name: str, value: object, expected: type) -> None:
    if not isinstance(value, expected):
        message = f"{name} must be {expected.__name__}, not {type(value).__name__}"
        raise TypeError(Fault(message, cause="value-wrong-type", field=_field(name)))


def check_number(name: str, value: object, most: int, error: type[Error]) -> None:
    if isinstance(value, bool) or not isinstance(value, int):
        message = f"{name} must be int, not {type(value).__name__}"
        raise TypeError(Fault(message, cause="value-wrong-type", field=name))
    if not 0 <= value <= most:
        message = f"{name} must be from 0 to {most:,}, not {value}"
        raise error(Fault(message, cause="value-out-of-range", field=name, least=0, most=most))


def checked_share(name: str, value: float) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise TypeError(f"{name} must be int or float, not {type(value).__name__}")
    if not 0 <= value <= 1:  # NaN fails too
        message = f"{name} must be from 0 to 1, not {value}"
        raise OptionError(Fault(message, cause="value-out-of-range", field=name, least=0, most=1))
    return float(value)


def as_list(name: str, items: Iterable[_Item]) -> Iterable[_Item]:
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        message = f"{name} must be a list, not {type(items).__name__}; for one item, put it in [ ]"
        raise TypeError(Fault(message, cause="value-wrong-type", field=name))
    return items


def as_rules(rules: Iterable[_Item]) -> Iterable[_Item]:
    """Refuses a mapping from words to actions, which would be dropped unnoticed.

    Any other mapping gives its keys, since callers keep values of their own beside the words in that way.
    """
    if isinstance(rules, Mapping) and any(_gives_action(*item) for item in rules.items()):
        raise TypeError(
            f"rules must be a list, not {type(rules).__name__}; to give each word an action, write "
            "[Rule(word, action=action) for word, action in mapping.items()], or if it holds rules, mapping.values()"
        )
    return as_list("rules", rules)


def _gives_action(key: object, value: object) -> bool:
    """Whether an item is like `"word": "block"`, `"word": Rule(…)`, `"word": {"action": …}` or `"block": […]`."""
    if not isinstance(key, str):
        return False
    if isinstance(value, str):
        return value.lower() in _ACTIONS
    if isinstance(value, Rule):
        return value.to_dict() != {"word": key}
    return "action" in value if isinstance(value, Mapping) else key in _ACTIONS and isinstance(value, list)


def check_profile(profile: object, error: type[Error]) -> None:
    check_type("profile", profile, str)
    if profile not in PROFILES:
        message = f"unknown profile {profile!r}; use one of {', '.join(PROFILES)}"
        raise error(Fault(message, cause="value-unknown-profile", value=profile))


def check_entry(entry: str, name: str = "word") -> None:
    check_type(name, entry, str)
    if len(entry) > MAX_ENTRY_LENGTH:
        message = f"{name} {entry[:20]!r}… has {len(entry):,} characters; the limit is {MAX_ENTRY_LENGTH}"
        raise RuleError(
            Fault(
                message, cause="entry-too-long", field=_field(name), start=entry[:20], limit=MAX_ENTRY_LENGTH
            )
        )
    if is_blank(entry):
        message = f"{name} {entry!r} is empty; give at least one visible character"
        raise RuleError(Fault(message, cause="entry-blank", field=_field(name)))


def _field(name: str) -> str:
    """The field that a name such as "a word in aliases" or "allowed phrase" ends in."""
    return name.rpartition(" ")[2]


def _entries(name: str, given: Iterable[str]) -> tuple[str, ...]:
    if given == ():
        return ()
    entries = list(islice(as_list(name, given), MAX_WORDS_IN_FIELD + 1))
    if len(entries) > MAX_WORDS_IN_FIELD:
        message = f"{name} has more than the limit of {MAX_WORDS_IN_FIELD:,} words; use several rules"
        raise RuleError(Fault(message, cause="entry-too-many-words", field=name, limit=MAX_WORDS_IN_FIELD))
    for entry in entries:
        check_entry(entry, f"a word in {name}")
    return tuple(dict.fromkeys(entries))


# The settings of a word that is given as a string. Its own word is never used.
DEFAULT_SETTINGS = Rule("any")
