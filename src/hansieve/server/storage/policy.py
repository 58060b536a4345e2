"""The policy, and the JSON in which it is stored."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

from ...rules import DEFAULT_GAP, DEFAULT_PROFILE, Action, Profile
from .schema import SHARED
from .versions import version_of

_ALWAYS_STORED = ("lists", "profile", "detect", "actions")


@dataclass(frozen=True, slots=True)
class Policy:
    """How one kind of text is checked: by which lists, and with which options."""

    tenant: str
    name: str
    lists: tuple[str, ...]
    profile: Profile = DEFAULT_PROFILE
    detect: tuple[str, ...] = ()
    actions: Mapping[str, Action] = field(default_factory=dict)  # by category, or by detector
    max_gap: int = DEFAULT_GAP
    min_confidence: float = 0.0
    skip_disguises: tuple[str, ...] = ()
    classifier: str | None = None  # its owner's of this name, or else the shared one
    char: str = "*"
    replacement: str | None = None
    trial: bool = False  # verdicts are only logged, and every text passes

    @classmethod
    def from_definition(cls, tenant: str, name: str, definition: Mapping[str, Any]) -> Self:
        given: dict[str, Any] = {
            each.name: tuple(dict.fromkeys(value)) if isinstance(value, list) else value
            for each in _DEFINED
            if (value := definition.get(each.name)) is not None
        }
        given["actions"] = {target: Action(action) for target, action in definition["actions"].items()}
        return cls(tenant, name, **given)

    @property
    def version(self) -> str:
        return version_of(self.tenant, self.definition())

    def classifier_file(self, files: Mapping[tuple[str, str], int]) -> int | None:
        """Of the classifiers' files, by tenant and name, the one that this policy means."""
        if self.classifier is None:
            return None
        return files.get((self.tenant, self.classifier)) or files.get((SHARED, self.classifier))

    def settings(self) -> dict[str, Any]:
        """Every field but `tenant` and `name`, as JSON."""
        values = {each.name: getattr(self, each.name) for each in _DEFINED}
        values["actions"] = {target: action.value for target, action in self.actions.items()}
        return {name: list(value) if isinstance(value, tuple) else value for name, value in values.items()}

    def definition(self) -> dict[str, Any]:
        """The JSON that is stored. Options at their defaults are left out, as in a database of version 1."""
        settings = self.settings()
        return {
            each.name: settings[each.name]
            for each in _DEFINED
            if each.name in _ALWAYS_STORED or getattr(self, each.name) != each.default
        }


_DEFINED = fields(Policy)[2:]
