"""The one place where a file's bytes become text: encodings and line ends."""

import codecs
import io
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from os import PathLike
from pathlib import Path
from typing import IO, Any, TextIO, cast

from girsys import limits
from girsys.errors import InputError
from girsys.formats.compression import DAMAGE, Allowance, damaged, decompressed, peek_bytes
from girsys.formats.encodings import (
    REMEDY,
    UTF8_TRACE,
    declared_encoding,
    detect_encoding,
    known_encoding,
    marked_encoding,
)

FilePath = str | PathLike[str]
# Spaces, the byte-order marks left by joining files, and the mark with which DOS ends one.
BLANK = " \t\r\n\f\v\xa0\ufeff\u200b\x1a"
_BLOCK = 1 << 18
_NOT_TEXT = {
    b"7z\xbc\xaf": "is a 7-Zip archive; unpack it",
    b"%PDF-": "is a PDF; extract its text first",
    b"PAR1\x15": "is a Parquet file; save it as CSV or JSON Lines",
    b"\xd0\xcf\x11\xe0": "is an Office file; save it as CSV or text",
    b"{\\rtf": "is rich text; save it as plain text",
}


def _is_binary(head: bytes) -> bool:
    """A tenth of random bytes are controls. Text may have a stray one, or be padded with zeros."""
    controls = len(head) - len(head.translate(None, bytes(range(1, 9)) + bytes(range(14, 27))))
    return controls > max(2, len(head) / 40) or head.count(0) > max(8, len(head) / 2)


class _Utf8(io.RawIOBase):
    """Any text as UTF-8. The encoding is left open for as long as the bytes are ASCII, so pipes work too."""

    def __init__(self, source: IO[bytes], name: str, encoding: str | None, lenient: bool):
        self.source, self.name, self.lenient = source, name, lenient
        self.line, self.ready = 1, memoryview(b"")
        self.next = self._read()
        self.encoding = marked_encoding(self.next) or (encoding and known_encoding(encoding))
        self.stated = bool(self.encoding)
        self.declared = declared_encoding(self.next)
        self.decoder: codecs.IncrementalDecoder | None = None
        for magic, problem in _NOT_TEXT.items():
            if self.next.startswith(magic):
                raise InputError(f"this {problem}", name)
        if not self.encoding and _is_binary(self.next[:2048]):
            raise InputError("this is not a text file", name)

    def _read(self) -> bytes:
        try:
            return self.source.read(_BLOCK)
        except DAMAGE as error:
            raise damaged(error, self.name) from None

    def _convert(self, block: bytes) -> bytes:
        if not self.encoding:
            if block.isascii():
                return block
            self.encoding = detect_encoding(block + self.next[:4096], self.declared, self.name, self.line)
        if not self.stated and self.encoding == "cp1252" and (trace := UTF8_TRACE.search(block)):
            line = self.line + block.count(b"\n", 0, trace.start())
            raise InputError(f"this line is in UTF-8, but others are not. {REMEDY}", self.name, line)
        if self.lenient and self.encoding == "utf-8":
            return block
        errors = "surrogateescape" if self.lenient else "strict"
        self.decoder = self.decoder or codecs.getincrementaldecoder(self.encoding)(errors)
        try:
            return self.decoder.decode(block, not self.next).encode("utf-8", errors)
        except UnicodeError as error:
            line = self.line + block.count(b"\n", 0, getattr(error, "start", 0))
            raise InputError(f"some bytes are not valid {self.encoding}. {REMEDY}", self.name, line) from None

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while not self.ready and self.next:
            block, self.next = self.next, self._read()
            converted = self._convert(block)
            self.line += converted.count(b"\n")
            self.ready = memoryview(converted)
        size = min(len(buffer), len(self.ready))
        buffer[:size], self.ready = self.ready[:size], self.ready[size:]
        return size


def decoded(stream: IO[bytes], name: str, encoding: str | None = None, lenient: bool = False) -> TextIO:
    """With `lenient`, a bad byte becomes a lone surrogate, so that only its record is lost."""
    buffer = io.BufferedReader(_Utf8(stream, name, encoding, lenient), _BLOCK)
    return io.TextIOWrapper(buffer, "utf-8-sig", "surrogateescape")


def open_bytes(path: FilePath) -> IO[bytes]:
    try:
        return Path(path).open("rb")
    except FileNotFoundError:
        raise InputError("there is no such file", path) from None
    except IsADirectoryError:
        raise InputError("this is a folder; name a file in it", path) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None


def is_hidden(member: str) -> bool:
    return any(part.startswith((".", "__MACOSX")) and part not in (".", "..") for part in member.split("/"))


def zip_members(stream: IO[bytes], name: str, allowance: Allowance | None = None) -> Iterator[tuple[str, IO[bytes]]]:
    try:
        archive = zipfile.ZipFile(stream)
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            raise InputError("this is a spreadsheet or an Office file; save it as CSV or text", name)
        (allowance or Allowance(stream)).spend(sum(member.file_size for member in archive.infolist()), name)
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if not member.filename.endswith("/") and not is_hidden(member.filename):
                yield member.filename, archive.open(member)
    except (*DAMAGE, RuntimeError, NotImplementedError) as error:
        raise InputError(f"the archive cannot be unpacked ({error})", name) from None


@contextmanager
def open_text(path: FilePath, encoding: str | None = None) -> Iterator[TextIO]:
    """Open a file, plain or compressed, in any usual encoding. Every line end reads as a newline."""
    name = str(path)
    with ExitStack() as stack:
        stream = stack.enter_context(open_bytes(path))
        allowance = Allowance(stream)
        if peek_bytes(stream, name).startswith(b"PK\x03\x04"):
            members = list(zip_members(stream, name, allowance))
            if len(members) != 1:
                raise InputError(f"the archive holds {len(members)} files; unpack it and name one", path)
            stream = members[0][1]
        yield stack.enter_context(decoded(decompressed(stream, name, allowance), name, encoding))


def read_text(path: FilePath, encoding: str | None = None) -> str:
    with open_text(path, encoding) as stream:
        return read_all(stream, str(path), limits.LINE_CHARACTERS)


def read_all(stream: TextIO, name: str, limit: int) -> str:
    text = stream.read(limit + 1)
    if len(text) > limit:
        raise InputError(f"the file is longer than the limit of {limit:,} characters; split it", name)
    return text


def peek_text(stream: TextIO) -> str:
    """The opening of a stream from this module that nothing has read yet, which stays unread."""
    head = cast(io.BufferedReader, stream.buffer).peek().decode("utf-8-sig", "replace")
    return head.replace("\r\n", "\n").replace("\r", "\n")


def numbered_lines(stream: TextIO, name: str) -> Iterator[tuple[int, str]]:
    limit, number = limits.LINE_CHARACTERS, 0
    while line := stream.readline(limit + 1):
        number += 1
        if len(line) > limit:
            raise InputError(f"the line is longer than the limit of {limit:,} characters; split it", name, number)
        yield number, line
