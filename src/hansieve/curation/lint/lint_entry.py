"""What each check of lint is given: one word or alias of a rule, with its place in the list."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...rules import Profile, Rule
from ...sieve import Sieve
from .findings import Finding


@dataclass(slots=True, eq=False)
class LintEntry:
    """A rule's word, or one of its aliases. `profile` is the one that applies to it."""

    text: str
    rule: Rule
    profile: Profile
    file: str
    line: int

    def finding(self, code: str, **parameters: str | int) -> Finding:
        return Finding(self.file, self.line, self.text, code, parameters)

    def finding_beside(self, other: "LintEntry", code: str, **parameters: str | int) -> Finding:
        """A finding that also names another entry, and its place."""
        return self.finding(
            code, other=other.text, other_file=other.file, other_line=other.line, **parameters
        )

    def probe(self, text: str) -> Rule:
        """A bare rule that finds `text` in the way that this entry is found."""
        rule = self.rule
        return Rule(text, profile=self.profile, whole_word=rule.whole_word, inside_words=rule.inside_words)

    def first_in(self, text: str, terms: Sequence[str], probes: Sieve) -> str | None:
        """The first of `terms` that hits in `text`, if any. `probes` must have this entry's probe of each."""
        found = {hit.rule for hit in probes.find(text, mode="all")} if terms else ()
        return next((term for term in terms if self.probe(term) in found), None)
