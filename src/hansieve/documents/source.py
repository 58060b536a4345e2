"""Reads a document's bytes as text, and writes text with the same compression, encoding and byte order mark."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from itertools import chain
from typing import BinaryIO

from ..errors import Fault
from ..textio.encodings import is_valid, marked_encoding, narrow_encoding, wide_encoding
from .messages import FileError, Write

_CHUNK = 1 << 16
_BOM = "\ufeff"
# ASCII, then perhaps other text whose line has not ended.
_TOO_LITTLE_TO_TELL = re.compile(rb"([\0-\x7f]*+)([^\r\n]*+)")
# Files that would pass as clean, because no word in them can be seen, or that masking would break.
_ARCHIVES = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0\xa1\xb1": "a zip archive or an Office file; extract its text first",
    rb"%PDF-": "a PDF file; extract its text first",
    rb"(?s).{257}ustar(?:\0|  \0)": "a tar archive; unpack it, and give the folder",
    rb"BZh[1-9]1AY&SY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "compressed, but not with gzip; unpack it",
}


class Source:
    """An open file, with what its first bytes show: gzip, Parquet, or the encoding of its text."""

    def __init__(self, file: io.BufferedReader, name: str, encoding: str | None) -> None:
        self.name = name
        self.file = file
        with self._reading():
            # On a terminal, peeking would swallow a Ctrl-D.
            self.is_gzip = not file.isatty() and file.peek().startswith(b"\x1f\x8b")
        self._bytes = gzip.GzipFile(fileobj=file) if self.is_gzip else file
        self._start = self._read()
        self.is_parquet = self._start.startswith((b"PAR1\x15", b"PARE\x15")) or (
            name.lower().endswith(".parquet") and self._start.startswith(b"PAR1")
        )
        marked = marked_encoding(self._start)
        self._bom = _BOM if marked else ""
        if marked:
            self._start = self._start[len(_BOM.encode(marked)) :]
        self._encoding = "utf-8" if self.is_parquet else marked or self._unmarked(encoding)

    @property
    def encoding(self) -> str:
        return self._encoding or "utf-8"

    @property
    def first_characters(self) -> str:
        return self._start[:1024].decode(self.encoding, "ignore")

    def chunks(self) -> Iterator[str]:
        """The text, with each undecodable part as a lone surrogate that `writer` turns back."""
        data, reads = self._start, iter(self._read, b"")
        # A pipe may cut a line anywhere, and the encoding is not judged by half a character.
        while self._encoding is None and (parts := _TOO_LITTLE_TO_TELL.fullmatch(data)):
            yield parts[1].decode()
            data = parts[2]
            if len(data) >= _CHUNK or not (more := next(reads, b"")):
                break
            data += more
        self._encoding = self._encoding or self._guess(data)
        decoder = codecs.getincrementaldecoder(self._encoding)(self._errors)
        with self._reading():
            yield from map(decoder.decode, chain([data], reads))
            # Told that the input has ended, the decoder would drop any ASCII after a stray byte.
            yield decoder.getstate()[0].decode(self._encoding, self._errors)

    @contextmanager
    def writer(self, output: BinaryIO) -> Iterator[Write]:
        with gzip.GzipFile("", "wb", 6, output, mtime=0) if self.is_gzip else nullcontext(output) as file:

            def write(text: str) -> None:
                if not text.isascii():
                    self._encoding = self.encoding  # one file must not come out in two encodings
                try:
                    file.write(text.encode(self.encoding, self._errors))
                except UnicodeEncodeError as error:
                    raise FileError(
                        f"{self.name}: {self.encoding} has no {text[error.start]!r}; "
                        "choose another --char or --replacement"
                    ) from None

            write(self._bom)
            yield write

    @property
    def _errors(self) -> str:
        return "surrogatepass" if self.encoding.startswith(("utf-16", "utf-32")) else "surrogateescape"

    def _unmarked(self, given: str | None) -> str | None:
        """The encoding of a file with no byte order mark; None for a pipe that has brought only ASCII so far."""
        for start, fault in _ARCHIVES.items():
            if re.match(start, self._start):
                raise FileError(Fault(fault, cause="document-packed").at(self.name))
        if given:
            # These codecs would write a mark that the file does not have.
            name = codecs.lookup(given).name.removesuffix("-sig")
            if name == "utf-16":
                return wide_encoding(self._start) or "utf-16-le"
            return "utf-32-le" if name == "utf-32" else name
        if wide := wide_encoding(self._start):
            return wide
        if b"\0" in self._start and not is_valid(self._start, "utf-8"):
            message = "binary data; if it is text, name its encoding with --encoding"
            raise FileError(Fault(message, cause="document-binary").at(self.name))
        if not self.file.seekable():
            return None
        resume, data = self._bytes.tell(), self._start
        while data and data.isascii():
            data = self._read()
        encoding = self._guess(data + self._read())
        with self._reading():
            self._bytes.seek(resume)
        return encoding

    def _guess(self, data: bytes) -> str:
        """The encoding of the first text past ASCII. To read on in doubt would pass all Chinese unfiltered."""
        if encoding := narrow_encoding(data):
            return encoding
        message = (
            "not UTF-8, and not clearly GB18030 or Big5; name its encoding with --encoding, "
            "such as gb18030, big5, cp1252 or, for damaged UTF-8, utf-8"
        )
        raise FileError(Fault(message, cause="encoding-wrong").at(self.name))

    def _read(self) -> bytes:
        with self._reading():
            # A pipe may fall silent (tail -f), so take what it has.
            is_live = not (self.file.seekable() or self.is_gzip)
            return self._bytes.read1(_CHUNK) if is_live else self._bytes.read(_CHUNK)

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            message = f"damaged gzip data ({error}); get the file again"
            raise FileError(Fault(message, cause="document-damaged").at(self.name)) from None
        except OSError as error:
            message = f"{error.strerror}; give a readable file"
            raise FileError(Fault(message, cause="document-damaged").at(self.name)) from None
        except UnicodeError:
            message = f"not valid {self.encoding}, or cut short; name its encoding with --encoding"
            raise FileError(Fault(message, cause="encoding-wrong").at(self.name)) from None
