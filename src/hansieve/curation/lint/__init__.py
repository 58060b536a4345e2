"""Finds the faults of a list before it goes live. No I/O: rules come in, and findings go out.

Each kind of check has a module: `garbled`, `unreachable`, `support`, `overlap` and `everyday`. `findings.py` has the
code and the wording of every finding.
"""

from collections.abc import Iterable, Sequence
from itertools import chain

from ...errors import Omission, OptionError
from ...lists.entries import Listed
from ...rules import DEFAULT_PROFILE, Profile, as_list, check_entry, check_profile
from .everyday import everyday
from .findings import Finding
from .garbled import garbled
from .lint_entry import LintEntry
from .overlap import overlaps
from .support import support_faults
from .unreachable import unreachable

__all__ = ["Finding", "lint"]


def lint(
    listed: Sequence[Listed],
    *,
    profile: Profile = DEFAULT_PROFILE,
    allow: Iterable[str] = (),
    omissions: Iterable[Omission] = (),
) -> list[Finding]:
    """The findings for a sieve of these rules and options, in the order of the rules.

    Those for `omissions`, which reading the lists left out or ignored, come first.
    """
    check_profile(profile, OptionError)
    phrases = list(as_list("allow", allow))
    for phrase in phrases:
        check_entry(phrase, "allowed phrase")
    entries = [
        LintEntry(text, rule, rule.profile or profile, file, line)
        for rule, file, line in listed
        for text in dict.fromkeys((rule.word, *rule.aliases))
    ]
    # A broken entry gets one finding, and is never offered as the one to keep in place of another.
    broken = {entry: finding for entry in entries if (finding := garbled(entry))}
    broken.update(unreachable([entry for entry in entries if entry not in broken], phrases))
    intact = [entry for entry in entries if entry not in broken]
    risky = {entry: finding for entry in intact if (finding := everyday(entry))}
    found: dict[LintEntry, list[Finding]] = {}
    faults = broken.items(), support_faults(intact, phrases), overlaps(intact, phrases, risky), risky.items()
    for entry, finding in chain(*faults):
        found.setdefault(entry, []).append(finding)
    omitted = map(Finding.of_omission, omissions)
    return [*omitted, *(finding for entry in entries for finding in found.get(entry, ()))]
