"""What a route checks texts with, and what it gets back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ...limits import MAX_NICKNAME_CHARACTERS
from ...results import Match, Verdict
from ...sieve import Sieve
from ...stream import Stream
from ..errors import ApiError
from ..storage.log.hit_record import Markup
from ..storage.policy import Policy
from .grounds import NO_RULES, PolicyRules


@dataclass(frozen=True, slots=True)
class Checker:
    """One policy, compiled for one tenant. Its verdicts ignore `policy.trial`, which `Worker.record` applies."""

    policy: Policy
    sieve: Sieve
    rules: PolicyRules = NO_RULES

    def refuse_if_too_long(self, length: int, limit: int) -> None:
        """Raises a 413 if a call's texts have more characters in all than its route's limit, or the policy's."""
        owner = ""
        if self.policy.profile == "nickname":
            limit, owner = MAX_NICKNAME_CHARACTERS, " for a policy with the profile nickname"
        if length > limit:
            raise ApiError(
                413,
                "too_large",
                f"the texts have {length:,} characters; the limit is {limit:,}{owner}",
                cause="check-too-long",
                length=length,
                limit=limit,
            )

    def check(self, text: str, markup: Markup | None = None) -> Verdict:
        return self.sieve.check(
            text, char=self.policy.char, replacement=self.policy.replacement, markup=markup
        )

    def stream(
        self, *, stop_at_block: bool = False, on_hit: Callable[[Match], object] | None = None
    ) -> Stream:
        return self.sieve.stream(
            char=self.policy.char,
            replacement=self.policy.replacement,
            keep=None,
            on_hit=on_hit,
            stop_at_block=stop_at_block,
        )


class Checked(NamedTuple):
    verdict: Verdict  # the one to act on
    hit_id: str | None  # of its record in the hit log
    trial: Verdict | None = None  # under a trial policy, the verdict that there would have been
    is_unstored: bool = False  # the reply should wait for its record, which is not in the database yet
    rules: PolicyRules = NO_RULES  # those that it was checked by
