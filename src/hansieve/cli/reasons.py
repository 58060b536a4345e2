"""Why a hit is one, in a line."""

from .. import Change, Match

_MOST_CHANGES = 12
_LONGEST_PIECE = 12


def describe(match: Match) -> str:
    """Such as `煞→傻 sound, "-" noise; confidence 0.92`. The result is not yet escaped."""
    changes = [_describe(change) for change in match.explain() if change.disguises]
    if len(changes) > _MOST_CHANGES:
        changes[_MOST_CHANGES:] = [f"and {len(changes) - _MOST_CHANGES} more"]
    # Only a certain hit may round to 1.
    confidence = 1 if match.confidence == 1 else min(match.confidence, 0.99)
    return f"{', '.join(changes) or 'as listed'}; confidence {confidence:.2f}"


def _describe(change: Change) -> str:
    text = change.text if len(change.text) <= _LONGEST_PIECE else change.text[:_LONGEST_PIECE] + "..."
    # Hidden characters are a reason too, so they must show.
    text = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
    piece = f"{text}→{change.word}" if change.word else f'"{text}"'
    return f"{piece} {'+'.join(change.disguises)}"
