"""Gives the change to a rule that hits innocent text its reason, facts and examples, and suggests allowed phrases."""

from collections.abc import Iterable
from dataclasses import replace

from ...rules import Action, Rule
from ...textio.plurals import count
from ..audit.rule_tally import RuleTally
from ..lint.everyday import everyday
from .narrowing import Reach, entry_of, reach_of, with_reach
from .report import Fact, Reason, RuleChange
from .trial import Evidence

# In the order of `Evidence`.
_KINDS = {"flags-traffic": "ordinary message", "flags-ok": "ok example", "flags-harmful": "harmful example"}
_CLEARED = 0.75  # the share of a rule's hits that allowed phrases must clear to be worth suggesting


def explained(rule: Rule, reach: Reach | None, evidence: Evidence, expected: float) -> RuleChange:
    """The rule is narrowed to `reach`, or with None demoted. `expected` is its share by the dictionary."""
    own = reach_of(rule)
    seen, ok, harmful = (sightings.of(rule)[own] for sightings in evidence)
    reason: Reason
    if ok > harmful:
        reason = "labelled-ok"
    elif reach:
        reason = "inside-words" if reach.profile == own.profile else "disguises"
    else:
        reason = "common" if seen else "dictionary"
    facts = []
    if not (seen or ok):
        one_in = int(max(float(f"{1 / expected:.1g}"), 1))
        message = f"by the dictionary, would flag about 1 in {count(one_in, 'message')}"
        facts.append(Fact("dictionary", {"one_in": one_in}, message))
    for (code, kind), sightings in zip(_KINDS.items(), evidence, strict=True):
        if (flagged := sightings.of(rule))[own]:
            left = flagged[reach] if reach else None
            narrowed = f", and {left:,} when narrowed" if reach else ""
            figures = {"flagged": flagged[own], "messages": sightings.messages, "narrowed": left}
            message = f"flags {flagged[own]:,} of {count(sightings.messages, kind)}{narrowed}"
            facts.append(Fact(code, figures, message))
    tally = evidence.ok.tallies.get(rule) or evidence.traffic.tallies.get(rule) or RuleTally(rule)
    return RuleChange(
        rule,
        with_reach(rule, reach) if reach else replace(rule, action=Action.LOG),
        reason,
        tuple(facts),
        seen,
        tuple(example.excerpt for example in tally.examples),
    )


def phrases_to_allow(tally: RuleTally, known: Iterable[str]) -> tuple[str, ...]:
    """Those that would clear most of a rule's hits. The `known` innocent phrases need only be seen."""
    word = tally.rule.word
    texts = [example.excerpt.text for example in tally.examples]
    if seen := [phrase for phrase in known if word in phrase and any(phrase in text for text in texts)]:
        return tuple(seen)
    suggestions = tally.suggestions
    # No few phrases cover the uses of an everyday word, whatever its first hits suggest.
    if sum(each.hits for each in suggestions) < _CLEARED * tally.hits or everyday(entry_of(tally.rule, word)):
        return ()
    return tuple(each.phrase.text for each in suggestions)
