"""The catalog is a worker's in-memory copy of all policies and of the lists that they name, at one revision.

With it, the worker can build any caller's sieve without the database. `storage/journal.py` defines a revision, and
`storage/layers.py` a layer.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Self

from sqlalchemy import Connection, select

from ...classifier.public import Classifier
from ...rules import Rule
from ..storage import classifier_files, rows, state
from ..storage.policy import Policy
from ..storage.schema import SHARED, lists
from ..storage.state import EditSummary

TenantAndName = tuple[str, str]  # a tenant, and the name of its list or policy
RulesByWord = dict[str, tuple[Rule, ...]]


@dataclass(frozen=True, slots=True)
class ListLayer:
    """One tenant's rules and allowed phrases in one list. It is never changed, so an edit makes a new one."""

    rules: RulesByWord = field(default_factory=dict)
    phrases: tuple[str, ...] = ()

    def words_unlike(self, other: Self) -> set[str]:
        """The words whose rules differ between the two, or that only one has."""
        if other is self:
            return set()
        changed = {word for word, rules in self.rules.items() if other.rules.get(word) != rules}
        return changed | {word for word in other.rules if word not in self.rules}


_NO_LAYER = ListLayer()


@dataclass(frozen=True, slots=True)
class Catalog:
    revision: int = -1  # of the empty catalog; a new database is at 0
    policies: Mapping[TenantAndName, Policy] = field(default_factory=dict)
    layers: Mapping[TenantAndName, ListLayer] = field(default_factory=dict)
    private_lists: frozenset[TenantAndName] = frozenset()
    classifier_files: Mapping[TenantAndName, int] = field(default_factory=dict)
    classifiers: Mapping[int, Classifier] = field(default_factory=dict)  # those that policies name, by file

    def policy(self, tenant: str, name: str) -> Policy | None:
        """The tenant's own policy of this name, or else the shared one."""
        return self.policies.get((tenant, name)) or self.policies.get((SHARED, name))

    def policy_names(self, tenant: str) -> list[str]:
        return sorted({name for owner, name in self.policies if owner in (tenant, SHARED)})

    def classifier(self, policy: Policy) -> Classifier | None:
        return self.classifiers.get(policy.classifier_file(self.classifier_files) or 0)

    def layer(self, owned: TenantAndName) -> ListLayer:
        return self.layers.get(owned, _NO_LAYER)

    def updated(self, connection: Connection) -> "Catalog":
        """A catalog of the database as it is now. Of the lists, it reads only what has been edited since this one."""
        edits: dict[TenantAndName, list[EditSummary]] = {}
        if self.layers:
            for edit in state.edits_since(connection, self.revision):
                if edit.subject == "list":
                    edits.setdefault((edit.tenant, edit.target), []).append(edit)
        policies = state.load_policies(connection)
        in_use = {name for policy in policies.values() for name in policy.lists}
        found = connection.execute(select(*lists.c["id", "tenant", "name", "private"])).all()
        layers = {
            (tenant, name): self._read(connection, list_id, (tenant, name), edits.get((tenant, name), []))
            for list_id, tenant, name, _ in found
            if name in in_use
        }
        private_lists = frozenset((row.tenant, row.name) for row in found if row.private)
        files = classifier_files.current_files(connection)
        named = {policy.classifier_file(files) for policy in policies.values()}
        classifiers = {
            file_id: self.classifiers.get(file_id) or classifier_files.load(connection, file_id)
            for file_id in filter(None, named)
        }
        return Catalog(state.revision(connection), policies, layers, private_lists, files, classifiers)

    def _read(
        self, connection: Connection, list_id: int, owned: TenantAndName, edits: list[EditSummary]
    ) -> ListLayer:
        """One layer after these edits of it. It is read whole if it is new here, or an edit changed many words."""
        layer = self.layers.get(owned)
        if layer is None or any(edit.words is None for edit in edits):
            return ListLayer(
                _by_word(state.load_rules(connection, list_id)), tuple(rows.read_phrases(connection, list_id))
            )
        if not edits:
            return layer
        rules, phrases = layer.rules, layer.phrases
        if words := {word for edit in edits for word in edit.words or ()}:
            rules = rules.copy()
            for word in words:
                rules.pop(word, None)
            rules |= _by_word(state.load_rules(connection, list_id, words))
        if any(edit.phrases_changed for edit in edits):
            phrases = tuple(rows.read_phrases(connection, list_id))
        return ListLayer(rules, phrases)


def _by_word(rules: Iterable[Rule]) -> RulesByWord:
    by_word: RulesByWord = {}
    for rule in rules:
        by_word[rule.word] = (*by_word.get(rule.word, ()), rule)
    return by_word
