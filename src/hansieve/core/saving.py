"""A sieve as bytes: the form of saved files and of pickles.

`sealed.py` wraps these tables:

    header      JSON: the options, each distinct set of rule settings, and a stamp of what made the cache
    words       JSON: each rule's word
    uses        for each rule, the number of its settings
    cache.*     the compiled tables. They are used only if the stamp is this version's, and else made anew.
    classifier  the bytes of its own file, if there is one

In version 1 the option `detect` is a list of names; in version 2 it maps each to its action. Version 3 adds the
options `min_confidence` and `skip_disguises`, the setting `inside_words` and the profile `nickname`. Version 4 adds the
settings `mild` and `cues`, and the classifier. Raise the version whenever an older reader would misread the file, and
add a fixture to `tests/data/saved/`.
"""

import os
import zlib
from array import array
from typing import Any

from .. import engine
from ..classifier.public import Classifier
from ..engine import tables as compiling
from ..engine.tables import Tables, is_any_weighed
from ..language.disguises import disguise_tables
from ..language.folds import fold_tables
from ..limits import MAX_ENTRY_LENGTH
from ..rules import Rule, check_entry
from ..sealed import SIEVE, as_json, read_json, text_table
from .options import Options
from .ruleset import RuleSet
from .snapshot import Snapshot

_CACHED = {"units": "I", "gaps": "B", "readings": "H", "bounds": "I", "owners": "I", "flags": "B"}


def save(snapshot: Snapshot, path: str | os.PathLike[str]) -> None:
    SIEVE.save(dumps(snapshot), path)


def load(path: str | os.PathLike[str]) -> Snapshot:
    return SIEVE.load(path, _read_snapshot)


def dumps(snapshot: Snapshot) -> bytes:
    rules, tables = snapshot.rules, snapshot.whole_tables
    numbers: dict[str, int] = {}
    number_of = {
        id(rule): numbers.setdefault(_settings_json(rule), len(numbers)) for rule in rules.distinct_settings
    }
    options = snapshot.options.to_dict()
    classifier = options.pop("classifier")
    header = f'{{"options": {as_json(options)}, "stamp": {_stamp(tables.flags)}, '
    header += f'"settings": [{",".join(numbers)}]}}'
    arrays = {
        "header": text_table(header),
        "words": text_table(as_json(rules.words)),
        "uses": memoryview(array("I", [number_of[id(rule)] for rule in rules.settings])),
        **({"classifier": memoryview(classifier.__getstate__())} if classifier else {}),
    }
    return SIEVE.dumps(arrays | {f"cache.{name}": getattr(tables, name) for name in _CACHED})


def loads(data: bytes, name: str) -> Snapshot:
    return SIEVE.loads(data, name, _read_snapshot)


def _read_snapshot(arrays: dict[str, memoryview]) -> Snapshot:
    header = read_json(arrays["header"])
    classifier = None
    if "classifier" in arrays:
        classifier = Classifier.__new__(Classifier)
        classifier.__setstate__(bytes(arrays["classifier"]))
    options = Options(**header["options"], classifier=classifier)
    rules = _read_rules(read_json(arrays["words"]), header["settings"], arrays["uses"])
    tables = _cached_tables(arrays, header["stamp"], options)
    return Snapshot.of(rules, options, tables)


def _read_rules(words: Any, settings: Any, uses: memoryview) -> RuleSet:
    if not isinstance(words, list) or len(words) != len(uses):
        raise ValueError("the words and their settings do not pair up")
    for word in words:
        # A word that starts with a Han character is not blank, and sparing it the call keeps loading quick.
        if not "\u4e00" <= word < "\ua000" or len(word) > MAX_ENTRY_LENGTH:
            check_entry(word)
    distinct = [Rule("any", **fields) for fields in settings]
    return RuleSet(tuple(words), tuple(map(distinct.__getitem__, uses)), distinct)


def _cached_tables(arrays: dict[str, memoryview], stamp: object, options: Options) -> Tables | None:
    cached = {name: arrays.get(f"cache.{name}", memoryview(b"")) for name in _CACHED}
    # Only the C scanner checks tables, and the Python one would gain little from them.
    if engine.chosen_backend() == "python" or stamp != _stamp(cached["flags"]):
        return None
    return Tables(**cached, gap_rules=compiling.packed_gap_rules(options.max_gap))


def _stamp(flags: memoryview) -> int:
    """Changes with anything that would compile the same rules to other tables."""
    sources = [*fold_tables()]
    if is_any_weighed(flags):
        sources += disguise_tables().usual_readings, disguise_tables().word_readings
    stamp = compiling.LAYOUT
    for source in sources:
        stamp = zlib.crc32(source, stamp)
    return stamp


def _settings_json(rule: Rule) -> str:
    return as_json({name: value for name, value in rule.to_dict().items() if name != "word"})
