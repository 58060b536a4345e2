"""The form in which a text is searched, and in which what is sought is written."""

from ..language.folds import fold


def search_form(text: str) -> str:
    """The same for a text in any case, width or script."""
    return fold(text).replace("\0", "")
