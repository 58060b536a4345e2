"""The envelope of saved sieves and classifiers, which tells a whole file from a damaged or foreign one.

The bytes are a magic string, a little-endian 32-bit format version, the SHA-256 of the rest, and a table file.
"""

import hashlib
import json
import os
from collections.abc import Callable, Mapping
from typing import Any, BinaryIO, NamedTuple, TypeVar

from .errors import ClassifierError, Error, Fault, SavedSieveError
from .language import tablefile
from .limits import MAX_SAVED_BYTES
from .textio.atomic import atomic_write

_Content = TypeVar("_Content")
_Reader = Callable[[dict[str, memoryview]], _Content]

_VERSION_SIZE = 4
_CHECKSUM_SIZE = hashlib.sha256().digest_size
_LIMIT = f"the limit of {MAX_SAVED_BYTES >> 20} MiB"


class SealedFormat(NamedTuple):
    """One kind of file, with the words for its errors."""

    magic: bytes
    version: int
    error: type[Error]
    noun: str
    makers: str
    openers: str
    remaking: str

    def dumps(self, arrays: Mapping[str, memoryview]) -> bytes:
        body = tablefile.pack(arrays)
        version = self.version.to_bytes(_VERSION_SIZE, "little")
        return self.magic + version + hashlib.sha256(body).digest() + body

    def loads(self, data: bytes, name: str, read: _Reader[_Content]) -> _Content:
        self._check_head(data[:_LONGEST_HEAD], name)
        return self._read_body(data[len(self.magic) + _VERSION_SIZE :], name, read)

    def save(self, data: bytes, path: str | os.PathLike[str]) -> None:
        name = os.fspath(path)
        if len(data) > MAX_SAVED_BYTES:
            raise self.error(f"{name}: the {self.noun} is past {_LIMIT}; make a smaller one")
        try:
            with atomic_write(path) as file:
                file.write(data)
        except OSError as error:
            raise self.error(f"{name}: cannot save the {self.noun}: {error.strerror}") from error

    def load(self, path: str | os.PathLike[str], read: _Reader[_Content]) -> _Content:
        name = os.fspath(path)
        try:
            with open(name, "rb") as file:
                head = file.read(_LONGEST_HEAD)
                self._check_head(head, name)
                rest = self._read_rest(file, head[len(self.magic) + _VERSION_SIZE :], name)
        except OSError as error:
            raise self.error(f"{name}: cannot read the {self.noun}: {error.strerror}") from error
        return self._read_body(rest, name, read)

    def _read_rest(self, file: BinaryIO, start: bytes, name: str) -> bytes:
        chunks = [start]
        size, read = os.fstat(file.fileno()).st_size, _LONGEST_HEAD  # a pipe has no size
        while max(size, read) <= MAX_SAVED_BYTES:
            if not (chunk := file.read(max(size - read, 1 << 20))):
                return b"".join(chunks)
            chunks.append(chunk)
            read += len(chunk)
        raise self.error(f"{name}: the file is past {_LIMIT}; make a smaller {self.noun}")

    def _check_head(self, head: bytes, name: str) -> None:
        if (other := format_of(head)) and other is not self:
            message = other.mistaken_for(f"a saved {self.noun}")
            raise self.error(Fault(message, cause="saved-other-kind").at(name))
        if not head or not self.magic.startswith(head[: len(self.magic)]):
            message = f"not a saved {self.noun}; make one with {self.makers}"
            raise self.error(Fault(message, cause="saved-other-kind").at(name))
        digits = head[len(self.magic) :][:_VERSION_SIZE]
        if len(digits) < _VERSION_SIZE:
            raise self._damaged(name, "cut short")
        version = int.from_bytes(digits, "little")
        if version > self.version:
            message = f"saved by a newer hansieve, in format {version}; upgrade hansieve to read it"
            raise self.error(Fault(message, cause="saved-by-newer").at(name))
        if version < 1:
            raise self._damaged(name, "altered")

    def _read_body(self, data: bytes, name: str, read: _Reader[_Content]) -> _Content:
        checksum, body = data[:_CHECKSUM_SIZE], memoryview(data)[_CHECKSUM_SIZE:]
        if hashlib.sha256(body).digest() != checksum:
            raise self._damaged(name, "cut short or altered, as its checksum shows")
        # Anyone can make a checksum fit, so `read` checks all that it takes as well.
        try:
            return read(tablefile.unpack(body))
        except (KeyError, IndexError, TypeError, ValueError, RecursionError) as error:
            raise self._damaged(name, f"malformed ({error})") from error

    def _damaged(self, name: str, fault: str) -> Error:
        message = f"the file is {fault}; restore it from a copy, or {self.remaking}"
        return self.error(Fault(message, cause="saved-damaged").at(name))

    def mistaken_for(self, wanted: str) -> str:
        return f"a saved {self.noun}, not {wanted}; open it with {self.openers}"


# `core/saving.py` and `classifier/model.py` describe the tables of each version.
SIEVE = SealedFormat(
    magic=b"\x89hansieve\r\n\x1a",
    version=4,
    error=SavedSieveError,
    noun="sieve",
    makers="Sieve.save or `hansieve compile`",
    openers="Sieve.load or --sieve",
    remaking="compile it again from its lists",
)
CLASSIFIER = SealedFormat(
    magic=b"\x89hansieve classifier\r\n\x1a",
    version=1,
    error=ClassifierError,
    noun="classifier",
    makers="Classifier.save or `hansieve learn`",
    openers="Classifier.load or --classifier",
    remaking="train it again from its examples",
)
_FORMATS = SIEVE, CLASSIFIER
_LONGEST_HEAD = max(len(each.magic) for each in _FORMATS) + _VERSION_SIZE


def format_of(data: bytes) -> SealedFormat | None:
    return next((each for each in _FORMATS if data.startswith(each.magic)), None)


def as_json(value: object) -> str:
    # Escapes would join two lone surrogates into one character.
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def text_table(text: str) -> memoryview:
    return memoryview(text.encode(errors="surrogatepass"))


def read_json(table: memoryview) -> Any:
    return json.loads(str(table, "utf-8", "surrogatepass"))
