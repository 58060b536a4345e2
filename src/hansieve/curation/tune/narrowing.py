"""The ways in which a rule can be made to hit less, while it keeps its action."""

from dataclasses import replace
from functools import cache
from typing import NamedTuple

from ...rules import DEFAULT_PROFILE, Profile, Rule
from ..lint.lint_entry import LintEntry

# Not `exact`, which would give up capitals and Traditional forms, and hit inside Latin words.
STRICTER: dict[Profile, tuple[Profile, ...]] = {"aggressive": ("standard", "basic"), "standard": ("basic",)}


class Reach(NamedTuple):
    """The fields of a rule that narrowing may change."""

    profile: Profile
    inside_words: bool


def reach_of(rule: Rule) -> Reach:
    return Reach(rule.profile or DEFAULT_PROFILE, rule.inside_words)


def with_reach(rule: Rule, reach: Reach) -> Rule:
    profile = rule.profile if reach.profile == reach_of(rule).profile else reach.profile
    return replace(rule, profile=profile, inside_words=reach.inside_words)


@cache
def ladder(own: Reach) -> tuple[Reach, ...]:
    """A rule's own reach, and then the narrower ones, the least loss first."""
    if own.profile == "exact":  # where `inside_words` has no effect
        return (own,)
    profiles = (own.profile, *STRICTER.get(own.profile, ()))
    return tuple(
        dict.fromkeys(Reach(each, inside) for each in profiles for inside in (own.inside_words, False))
    )


def entry_of(rule: Rule, text: str) -> LintEntry:
    """The rule's word or an alias, as lint's checks take it."""
    return LintEntry(text, rule, reach_of(rule).profile, "", 0)
