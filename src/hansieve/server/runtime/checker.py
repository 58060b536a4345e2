"""What a route checks texts with, and what it gets back."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ...results import Match, Verdict
from ...sieve import Sieve
from ...stream import Stream
from ..storage.log.hit_record import Markup
from ..storage.policy import Policy


@dataclass(frozen=True, slots=True)
class Checker:
    """One policy, compiled for one tenant. Its verdicts ignore `policy.trial`, which `Worker.record` applies."""

    policy: Policy
    sieve: Sieve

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
    is_unstored: bool = False  # it is for review, and its record is not in the database yet
