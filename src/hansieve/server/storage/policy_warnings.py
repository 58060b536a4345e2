"""Warns of what in a policy does nothing, or not what it seems to. These are no errors, as rules may come later."""

from collections.abc import Collection
from difflib import get_close_matches
from typing import NamedTuple

from ...contacts import CATEGORY as CONTACT
from ...contacts import NAMES as DETECTORS
from . import classifier_files, rows
from .database import Database
from .layers import is_private
from .policy import Policy
from .policy_lists import categories
from .schema import SHARED

_SHOWN = 20  # names that a remedy offers


class PolicyWarning(NamedTuple):
    message: str
    parameters: dict[str, str]  # as an `ApiError`'s


def warnings_about_policy(database: Database, policy: Policy) -> list[PolicyWarning]:
    with database.read() as connection:
        hidden = [
            PolicyWarning(
                f"lists: {name!r} means your private list here, and not the shared list of that name",
                {"cause": "policy-private-list", "list": name},
            )
            for name in policy.lists
            if is_private(connection, policy.tenant, name) and rows.find_list(connection, SHARED, name)
        ]
        if not policy.actions:
            return hidden
        working = categories(connection, policy) | set(policy.detect)
        if set(policy.detect) - set(policy.actions):
            working.add(CONTACT)
        idle = [target for target in policy.actions if target not in working]
        file_id = policy.classifier_file(classifier_files.current_files(connection)) if idle else None
        learned = classifier_files.load(connection, file_id).categories if file_id else ()
    return hidden + [_about_idle(target, policy, working, learned) for target in idle]


def _about_idle(
    target: str, policy: Policy, working: Collection[str], learned: Collection[str]
) -> PolicyWarning:
    """Why a key of `actions` does nothing, and the likely remedy."""

    def warning(why: str, **parameters: str) -> PolicyWarning:
        return PolicyWarning(f"actions: {target!r} does nothing: {why}", parameters | {"category": target})

    if target in DETECTORS:
        return warning("that detector is off; add it to detect", cause="policy-detector-off")
    if target == CONTACT:
        if policy.detect:
            why = "every detector in detect has an action of its own; remove it"
            return warning(why, cause="policy-contact-overruled")
        return warning("no detector is on; name some in detect", cause="policy-no-detector")
    if target in learned:
        why = "only the classifier has that category, and what it flags always goes to review; remove it"
        return warning(why, cause="policy-classifier-category")
    choices = ", ".join(map(repr, sorted(working)[:_SHOWN])) + (", …" if len(working) > _SHOWN else "")
    if "*" in target:
        why = "there are no wildcards; name each category" + (f": {choices}" if choices else "")
        return warning(why, cause="policy-wildcard")
    by_case = {name.casefold(): name for name in (*DETECTORS, CONTACT, *sorted(working))}
    if meant := by_case.get(target.strip().casefold()):
        why = f"names must match exactly, also in case; write {meant!r}"
        return warning(why, cause="policy-category-misspelt", meant=meant)
    unknown = "no rule in the policy's lists has that category"
    if close := get_close_matches(target.casefold(), by_case, n=1):
        meant = by_case[close[0]]
        return warning(f"{unknown}; did you mean {meant!r}?", cause="policy-category-misspelt", meant=meant)
    why = f"{unknown}; give it to some rules" + (f", or use one of {choices}" if choices else "")
    return warning(why, cause="policy-category-unused")
