"""Gives the grounds of a hit: the list that had its rule, its alias, and what was nearby.

They are known only while checking, since the rule may change, so a record keeps them. That is on the path of every
check with a hit, and so costs only a few look-ups.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...contacts import CATEGORY as CONTACT_CATEGORY
from ...contacts import NAMES as DETECTORS
from ...results import Match
from ...rules import Action, Rule
from ..storage.schema import SHARED
from .catalog import RulesByWord, TenantAndName


@dataclass(frozen=True, slots=True, eq=False)
class PolicyRules:
    """The rules of one tenant's policy, by the layers that have them."""

    lists: Sequence[Sequence[tuple[TenantAndName, RulesByWord]]]  # each list's layers, the top one first
    actions: Mapping[str, Action]  # the policy's, by category

    def grounds(self, match: Match) -> dict[str, Any]:
        """The fields of an `Explanation` that the hit's text does not give. Only `source` is always there."""
        listed = [each for each in self._listed(match.word) if each[1].category == match.category]
        if len(listed) > 1:  # only then, since `match.rule` is slow
            hit = match.rule
            listed = [each for each in listed if replace(each[1], action=self._action(each[1])) == hit]
        if not listed:
            return {"source": None}
        layer, rule = listed[0]
        grounds: dict[str, Any] = {"source": _source(layer)}
        if alias := match.alias:
            grounds["alias"] = alias
        if rule.requires:
            grounds["requires"] = rule.requires
        if support := match.support:
            grounds["support"] = {"kind": self._kind(support, rule), "word": support}
        elif (rule.mild or rule.cues) and match.action is not self._action(rule):
            grounds["alone"] = True
        return grounds

    def source(self, word: str) -> dict[str, Any] | None:
        """The first list that has the word."""
        return next((_source(layer) for layer, _ in self._listed(word)), None)

    def _listed(self, word: str) -> Iterator[tuple[TenantAndName, Rule]]:
        for layers in self.lists:
            for layer, rules in layers:
                if word in rules:
                    for rule in rules[word]:
                        yield layer, rule
                    break

    def _action(self, rule: Rule) -> Action:
        return rule.action if rule.category is None else self.actions.get(rule.category, rule.action)

    def _kind(self, support: str, rule: Rule) -> str:
        if support in rule.cues:
            return "cue"
        return "mild" if any(each.mild for _, each in self._listed(support)) else "contact"


NO_RULES = PolicyRules((), {})


def is_contact(match: Mapping[str, Any]) -> bool:
    """Whether a detector made this match, given with its grounds."""
    return match["word"] in DETECTORS and match["category"] == CONTACT_CATEGORY and not match.get("source")


def _source(layer: TenantAndName) -> dict[str, Any]:
    return {"name": layer[1], "shared": layer[0] == SHARED}
