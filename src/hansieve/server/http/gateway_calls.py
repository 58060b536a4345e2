"""Checks and logs the messages of one call from a gateway, which is Dify or LiteLLM."""

import asyncio
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from fastapi import Request

from ...limits import MAX_GATEWAY_CHARACTERS, MAX_GATEWAY_TEXTS
from ...results import Verdict
from ...rules import Action
from ..errors import ApiError
from ..runtime.checker import Checked, Checker
from ..runtime.gateway_scan import GatewayScan, Scanned
from ..runtime.worker import Worker
from ..storage.keys import Key
from ..storage.log.fingerprints import Fingerprint, digest, text_key
from ..storage.log.hit_record import Markup, Origin


class GatewayMessage(NamedTuple):
    text: str
    markup: Markup | None
    may_return: bool = False  # in a later round, or in a history
    name: str | None = None  # the same in each round
    is_history: bool = False  # an earlier call may have had it
    is_answer: bool = False
    may_grow: bool = False
    is_exempt: bool = False  # it passes unread


class Ruling(NamedTuple):
    """What the gateway must do with a message."""

    text: str  # masked
    action: Action  # `block` only if no more text can change that; a blocked hit before then is masked
    is_masked: bool  # a classifier alone gives `review`, and masks nothing
    unsettled: int  # how many characters at the end of `text` may still change


async def rule_on(
    request: Request, key: Key, policy: str, origin: Origin, read: Callable[[], Sequence[GatewayMessage]]
) -> list[Ruling]:
    """A ruling for each message that `read` gives in a thread. Past a limit it raises a 413, and logs nothing."""
    worker: Worker = request.app.state.worker
    checker = await worker.checker(key, policy)
    leaving = asyncio.ensure_future(request.receive())  # after the body, only a disconnection can come

    def work() -> tuple[list[Ruling], list[Checked]]:
        messages = read()
        try:
            results = _scan(checker, messages, leaving.done)
        except ApiError:
            if not checker.policy.trial:
                raise
            results, records = [], []
        else:
            records = _record(worker, key, checker, origin, messages, results)
        if checker.policy.trial:
            return [Ruling(message.text, Action.PASS, False, 0) for message in messages], records
        return list(map(_ruling, results)), records

    try:
        rulings, records = await worker.off_loop(key, work)
    finally:
        leaving.cancel()
    await worker.stored(records)
    return rulings


def _scan(
    checker: Checker, messages: Sequence[GatewayMessage], has_left: Callable[[], bool]
) -> list[Scanned]:
    if len(messages) > MAX_GATEWAY_TEXTS:
        raise ApiError(
            413, "too_large", f"the call has {len(messages):,} texts; the limit is {MAX_GATEWAY_TEXTS:,}"
        )
    checker.refuse_if_too_long(sum(len(message.text) for message in messages), MAX_GATEWAY_CHARACTERS)
    scan = GatewayScan(checker, has_left)
    return [
        Scanned(Verdict(Action.PASS, message.text, []), False, 0)
        if message.is_exempt
        else scan.scan(message.text, message.markup, may_grow=message.may_grow)
        for message in messages
    ]


def _ruling(scanned: Scanned) -> Ruling:
    verdict = scanned.verdict
    is_early = verdict.action is Action.BLOCK and not scanned.blocks
    is_masked = any(match.action >= Action.MASK for match in verdict.matches)
    return Ruling(verdict.text, Action.MASK if is_early else verdict.action, is_masked, scanned.unsettled)


def _record(
    worker: Worker,
    key: Key,
    checker: Checker,
    origin: Origin,
    messages: Sequence[GatewayMessage],
    results: list[Scanned],
) -> list[Checked]:
    """Logs each message as if it ended here, since any round may be the last. A later one corrects the record."""
    speaker = digest(key.tenant, checker.policy.name, origin.user_id)
    places: Counter[str] = Counter()
    records = []
    for message, (verdict, _, _) in zip(messages, results, strict=True):
        text, passes = message.text, verdict.action is Action.PASS
        # An answer that passes may have had a hit at its end in the round before.
        may_clear = passes and message.is_answer and message.name and worker.reaches_database
        fingerprint = None
        if may_clear or (message.may_return and not passes):
            places[text] += 1
            returns_masked = message.is_answer and not checker.policy.trial
            fingerprint = Fingerprint(
                speaker,
                text,
                history_key=text_key(speaker, verdict.text if returns_masked else text),
                round_key=message.name and digest(speaker, message.name),
                place=places[text] if message.is_history else 0,
            )
        marked = origin._replace(fingerprint=fingerprint)
        if may_clear:
            worker.hit_log.record(key, checker, text, verdict, marked, message.markup)
        checked = worker.record(key, checker, text, verdict, marked, markup=message.markup)
        # It may next come to another worker, which must find this record in the database.
        records.append(checked._replace(is_unstored=True) if fingerprint and not passes else checked)
    return records
