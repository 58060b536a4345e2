"""Reads the times and time zones in a request's address, where a `+` that was not escaped arrives as a space."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from ..errors import ApiError
from ..storage.log import hit_ids

_DAY = 24 * hit_ids.HOUR
_TIME = re.compile(r"(?P<day>\d{4}-?\d\d-?\d\d)(?:[T ](?P<clock>[\d:.,]+)(?P<zone>.*))?", re.IGNORECASE)
_OFFSET = re.compile(r"(?:utc|gmt)?(?P<sign>[+-]?)(?P<hours>1[0-4]|0?\d)(?::?(?P<minutes>[0-5]\d))?")


def read_zone(parameter: str, given: str) -> tzinfo:
    """The zone with this IANA name or offset. UTC, if none is given."""
    if zone := _zone(given):
        return zone
    expected = "a time zone; give a name such as Asia/Shanghai, or an offset such as +08:00"
    message = _is_not(parameter, given, expected)
    raise ApiError(422, "invalid_request", message, cause="period-unknown-zone", value=given[:64])


def read_period(since: str, until: str) -> tuple[int | None, int | None]:
    """The first millisecond of the period and the first after it, or None for an end that is not given."""
    first = _span("since", since) if since else None
    last = _span("until", until) if until else None
    if first is not None and last is not None and first.start >= last.stop and first.start != last.start:
        raise ApiError(
            422,
            "invalid_request",
            f"since, {since[:64]!r}, is later than until, {until[:64]!r}",
            cause="period-reversed",
        )
    return None if first is None else first.start, None if last is None else last.stop


def _span(parameter: str, given: str) -> range:
    """The milliseconds of a date. A time has no length, so its range is empty."""
    expected = "an ISO 8601 time, such as 2026-03-01, 2026-03-01T09:30 or 2026-03-01T09:30:00+08:00"
    parts = _TIME.fullmatch(given.strip())
    if not parts or not (zone := _zone(parts["zone"] or "")):
        raise _no_time(parameter, given, expected)
    try:
        day, clock = date.fromisoformat(parts["day"]), time.fromisoformat(parts["clock"] or "00:00")
    except ValueError as error:
        raise _no_time(parameter, given, f"{expected}: {error}") from None
    start = hit_ids.from_time(datetime.combine(day, clock, zone))
    return range(start, start if parts["clock"] else start + _DAY)


def _zone(given: str) -> tzinfo | None:
    name = given.strip().replace(" ", "+").lower()
    if name in ("", "z"):
        return UTC
    if offset := _OFFSET.fullmatch(name):
        ahead = timedelta(hours=int(offset["hours"]), minutes=int(offset["minutes"] or 0))
        return timezone(-ahead if offset["sign"] == "-" else ahead)
    return ZoneInfo(_zone_names()[name]) if name in _zone_names() else None


@cache
def _zone_names() -> dict[str, str]:
    """By their lower case. `ZoneInfo` would open any other name as a file."""
    return {name.lower(): name for name in available_timezones()}


def _no_time(parameter: str, given: str, expected: str) -> ApiError:
    message = _is_not(parameter, given, expected)
    return ApiError(422, "invalid_request", message, cause="period-not-a-time", value=given[:64])


def _is_not(parameter: str, given: str, expected: str) -> str:
    return f"{parameter}: {given[:64]!r} is not {expected}"
