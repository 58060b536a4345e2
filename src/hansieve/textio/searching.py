"""The forms in which a message is kept for searching, and in which what is sought is written.

A message is found if `search_form(sought)` is part of its `searched_text`. The service stores the latter, so a change
here needs a migration.
"""

from collections.abc import Iterable

from ..language.folds import Kind, fold, kind


def search_form(text: str) -> str:
    """The same for a text in any case, width or script, and however it is spaced."""
    return fold(text).replace(" ", "").replace("\0", "")


def searched_text(texts: Iterable[str], words: Iterable[str]) -> str:
    """A line for each text, another without its noise, and one for each listed word that hit in disguise.

    So noise counts only where it is sought: 100 finds both 100% and 1-0-0, and 100% finds only itself.
    """
    lines = []
    for form in map(search_form, texts):
        noise = [ord(unit) for unit in set(form) if kind(unit) is Kind.NOISE]
        lines += [form, form.translate(dict.fromkeys(noise))]
    lines += [word for word in map(search_form, words) if not any(word in line for line in lines)]
    return "\n".join(dict.fromkeys(lines))
