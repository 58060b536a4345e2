"""Allowed phrases that name a domain, which clear the links to it and to its subdomains."""

import re
import unicodedata
from collections.abc import Iterable

_DOMAIN = r"[a-z0-9_-]+(?:\.[a-z0-9_-]+)+"
_PHRASE = re.compile(rf"(?:https?://)?(?:\*?\.)?({_DOMAIN})/?")
# No user name may come before the host: https://example.com@example.net leads to example.net.
_LINK = re.compile(rf"(?:(?:https?|ftp)://)?({_DOMAIN})(?::[0-9]{{1,5}})?(?:[/?#]|\Z)")
_LONGEST_HOST = 200  # a longer one may have been cut, since a hit has a longest length


class AllowedDomains:
    """False if no phrase names a domain."""

    def __init__(self, phrases: Iterable[str]) -> None:
        self._domains = {found[1] for phrase in phrases if (found := _PHRASE.fullmatch(_as_resolved(phrase)))}

    def __bool__(self) -> bool:
        return bool(self._domains)

    def uncleared(self, text: str, links: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """The spans of the links that lead elsewhere. One may stand inside a cleared link, as a redirect's target."""
        kept = []
        cleared_to = 0
        for start, end in sorted(links):
            is_inside = start < cleared_to
            escape = 2 if is_inside and text[start - 1] == "%" else 0  # the 2F of %2Fexample.com
            if self._clears(text[start + escape : end]):
                cleared_to = max(cleared_to, end)
            elif not (
                is_inside and text[start - 1] == "/" and "://" not in text[start:end]
            ):  # a part of the path
                kept.append((start, end))
        return kept

    def _clears(self, link: str) -> bool:
        if not (found := _LINK.match(_as_resolved(link))) or len(found[1]) > _LONGEST_HOST:
            return False
        labels = found[1].split(".")
        parents = (".".join(labels[index:]) for index in range(len(labels)))
        return f"www.{found[1]}" in self._domains or not self._domains.isdisjoint(parents)


def _as_resolved(text: str) -> str:
    """The text as a browser reads it. Folding would go too far: with a Cyrillic е, example.com is another site."""
    return unicodedata.normalize("NFKC", text).strip().lower()
