"""Words a number of things in English, for the command line's output and the audit's page."""


def count(number: int, noun: str) -> str:
    """Such as `1 rule` or `2,000 rules`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
