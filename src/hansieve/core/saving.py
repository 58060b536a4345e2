"""A sieve as bytes: the form of saved files and of pickles.

The bytes are MAGIC, a little-endian 32-bit format version, the SHA-256 of the rest, and a table file with:

    header   JSON: the options, each distinct set of rule settings, and a stamp of what made the cache
    words    JSON: each rule's word
    uses     for each rule, the number of its settings
    cache.*  the compiled tables. They are used only if the stamp is this version's, and else made anew.

In version 1 the option `detect` is a list of names; in version 2 it maps each to its action. Version 3 adds the
options `min_confidence` and `skip_disguises`, the setting `inside_words` and the profile `nickname`. Raise the version
whenever an older reader would misread the file, and add a fixture to `tests/data/saved/`.
"""

import hashlib
import json
import os
import zlib
from array import array
from typing import Any, BinaryIO

from .. import engine
from ..engine import tables as compiling
from ..engine.tables import Tables, is_any_weighed
from ..errors import SavedSieveError
from ..language import tablefile
from ..language.disguises import disguise_tables
from ..language.folds import fold_tables
from ..limits import MAX_ENTRY_LENGTH, MAX_SAVED_BYTES
from ..rules import Rule, check_entry
from ..textio.atomic import atomic_write
from .options import Options
from .ruleset import RuleSet
from .snapshot import CompiledRules, Snapshot

MAGIC = b"\x89hansieve\r\n\x1a"
VERSION = 3

_HEAD = len(MAGIC) + 4
_BODY = _HEAD + hashlib.sha256().digest_size
_CACHED = {"units": "I", "gaps": "B", "readings": "H", "bounds": "I", "owners": "I", "flags": "B"}
_REMEDY = "restore it from a copy, or compile it again from its lists"


def save(snapshot: Snapshot, path: str | os.PathLike[str]) -> None:
    data = dumps(snapshot)
    if len(data) > MAX_SAVED_BYTES:
        raise SavedSieveError(
            f"{os.fspath(path)}: the sieve is past the limit of {MAX_SAVED_BYTES >> 20} MiB; split it"
        )
    try:
        with atomic_write(path) as file:
            file.write(data)
    except OSError as error:
        raise SavedSieveError(f"{os.fspath(path)}: cannot save the sieve: {error.strerror}") from error


def load(path: str | os.PathLike[str]) -> Snapshot:
    name = os.fspath(path)
    try:
        with open(name, "rb") as file:
            head = file.read(_HEAD)
            _check_head(head, name)
            return _read_body(_read_rest(file, name), name)
    except OSError as error:
        raise SavedSieveError(f"{name}: cannot read the sieve: {error.strerror}") from error


def dumps(snapshot: Snapshot) -> bytes:
    rules, tables = snapshot.rules, snapshot.whole_tables
    numbers: dict[str, int] = {}
    number_of = {
        id(rule): numbers.setdefault(_settings_json(rule), len(numbers)) for rule in rules.distinct_settings
    }
    header = f'{{"options": {_json(snapshot.options.to_dict())}, "stamp": {_stamp(tables.flags)}, '
    header += f'"settings": [{",".join(numbers)}]}}'
    arrays = {
        "header": _encoded(header),
        "words": _encoded(_json(rules.words)),
        "uses": memoryview(array("I", [number_of[id(rule)] for rule in rules.settings])),
    }
    body = tablefile.pack(arrays | {f"cache.{name}": getattr(tables, name) for name in _CACHED})
    return MAGIC + VERSION.to_bytes(4, "little") + hashlib.sha256(body).digest() + body


def loads(data: bytes, name: str) -> Snapshot:
    _check_head(data[:_HEAD], name)
    return _read_body(data[_HEAD:], name)


def _read_rest(file: BinaryIO, name: str) -> bytes:
    chunks: list[bytes] = []
    size, read = os.fstat(file.fileno()).st_size, _HEAD  # a pipe has no size
    while max(size, read) <= MAX_SAVED_BYTES:
        if not (chunk := file.read(max(size - read, 1 << 20))):
            return b"".join(chunks)
        chunks.append(chunk)
        read += len(chunk)
    raise SavedSieveError(
        f"{name}: the file is past the limit of {MAX_SAVED_BYTES >> 20} MiB; split the sieve"
    )


def _check_head(head: bytes, name: str) -> None:
    if not head or not MAGIC.startswith(head[: len(MAGIC)]):
        raise SavedSieveError(f"{name}: not a saved sieve; make one with Sieve.save or `hansieve compile`")
    if len(head) < _HEAD:
        raise SavedSieveError(f"{name}: the file is cut short; {_REMEDY}")
    version = int.from_bytes(head[len(MAGIC) :], "little")
    if version > VERSION:
        raise SavedSieveError(
            f"{name}: saved by a newer hansieve, in format {version}; upgrade hansieve to read it"
        )
    if version < 1:
        raise SavedSieveError(f"{name}: the file is altered; {_REMEDY}")


def _read_body(data: bytes, name: str) -> Snapshot:
    checksum, body = data[: _BODY - _HEAD], memoryview(data)[_BODY - _HEAD :]
    if hashlib.sha256(body).digest() != checksum:
        raise SavedSieveError(f"{name}: the file is cut short or altered, as its checksum shows; {_REMEDY}")
    # Anyone can make a checksum fit, so all that follows is checked as well.
    try:
        arrays = tablefile.unpack(body)
        header = _decoded(arrays["header"])
        options = Options(**header["options"])
        rules = _read_rules(_decoded(arrays["words"]), header["settings"], arrays["uses"])
        tables = _cached_tables(arrays, header["stamp"], options)
        return Snapshot(options, CompiledRules(rules, options, tables))
    except (KeyError, IndexError, TypeError, ValueError, RecursionError) as error:
        raise SavedSieveError(f"{name}: the file is malformed ({error}); {_REMEDY}") from error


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
    return _json({name: value for name, value in rule.to_dict().items() if name != "word"})


def _json(value: object) -> str:
    # Escapes would join two lone surrogates into one character.
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _encoded(text: str) -> memoryview:
    return memoryview(text.encode(errors="surrogatepass"))


def _decoded(data: memoryview) -> Any:
    return json.loads(str(data, "utf-8", "surrogatepass"))
