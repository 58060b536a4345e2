"""Only for old pickles, which name `hansieve.reasons.Change`."""

from .results import Change

__all__ = ["Change"]
