"""Words a number of things in English, for the command line's output and the audit's page."""


def count(number: int, noun: str) -> str:
    """Such as `1 rule` or `2,000 rules`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def percent(part: int, whole: int) -> str:
    """Such as `12.50%`. It is never rounded down to nothing."""
    share = part / whole if part else 0
    return "<0.01%" if 0 < share < 0.0001 else f"{share:.2%}"
