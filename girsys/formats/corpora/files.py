"""Files, folders and archives: which files hold documents, and in what format."""

import io
import logging
import os
import re
import tarfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import IO, TextIO, cast

from girsys import limits
from girsys.errors import InputError
from girsys.formats import decoding
from girsys.formats.corpora.fields import expected_keys
from girsys.formats.corpora.options import NO_FIELD, Draft
from girsys.formats.corpora.pages import date_in_name, read_html
from girsys.formats.corpora.reading import Reading
from girsys.formats.corpora.records import drafts_of_rows
from girsys.formats.corpora.sgml import BOUND, sgml_drafts
from girsys.formats.json_lines import json_rows, looks_like_json, unwrapped
from girsys.formats.rows import field_key
from girsys.formats.table import Layout, find_layout, table_rows

log = logging.getLogger(__name__)

_COMPRESSED = re.compile(r"\.(?:gz|bz2|xz)$", re.I)
_SUFFIXES = {
    **dict.fromkeys((".jsonl", ".ndjson", ".json"), "jsonl"),
    **dict.fromkeys((".csv", ".tsv", ".tab"), "csv"),
    **dict.fromkeys((".sgm", ".sgml", ".trec"), "trec"),
    **dict.fromkeys((".html", ".htm", ".xhtml"), "html"),
    **dict.fromkeys((".txt", ".text", ".md"), "text"),
}
# An index has this file from the start of its first build.
_INDEX_MARK = "girsys-writer.lock"
_NOT_DOCUMENTS = re.compile(
    r"(?:readme|licen[cs]e|copying)(?:\.\w+)?|thumbs\.db|desktop\.ini|.*\.(?:dtd|xsd|css|js|png|jpe?g|gif|svg|ico|webp)",
    re.I,
)


class FileReader:
    """Reads one path. A file that cannot be read at all stops the reading; inside a folder it is a bad record."""

    def __init__(self, reading: Reading):
        self.options, self.reading = reading.options, reading
        self.keys = expected_keys(self.options)
        self.left_out: list[str] = []

    def drafts(self, path: Path) -> Iterator[Draft | InputError]:
        if path.is_dir():
            for file in _walk(path, set()):
                yield from self._member(file, str(file), file.relative_to(path).as_posix())
        else:
            with decoding.open_bytes(path) as stream:
                yield from self._unpacked(stream, str(path), path.name, inside=False)
        if self.left_out:
            names = ", ".join(self.left_out[:5]) + (", ..." if len(self.left_out) > 5 else "")
            log.warning("%s: left out files that are not documents (%d): %s", path, len(self.left_out), names)

    def _member(self, file: Path | IO[bytes], source: str, name: str) -> Iterator[Draft | InputError]:
        if _NOT_DOCUMENTS.fullmatch(PurePosixPath(name).name):
            self.left_out.append(name)
            return
        try:
            with decoding.open_bytes(file) if isinstance(file, Path) else file as stream:
                yield from self._unpacked(stream, source, name, inside=True, archives=isinstance(file, Path))
        except InputError as error:
            yield InputError(f"{error.problem}. The rest of this file cannot be read", error.path, error.line)

    def _unpacked(
        self, stream: IO[bytes], source: str, name: str, inside: bool, archives: bool = True
    ) -> Iterator[Draft | InputError]:
        stream = decoding.decompressed(stream, source)
        head = decoding.peek_bytes(stream, source)
        if archives and (head.startswith(b"PK\x03\x04") or head[257:263] in (b"ustar\0", b"ustar ")):
            members = _tar_members if head[257:262] == b"ustar" else decoding.zip_members
            for member, content in members(stream, source):
                yield from self._member(content, f"{source}/{member}", member)
            return
        with decoding.decoded(stream, source, self.options.encoding, lenient=True) as text:
            yield from self._read(text, source, PurePosixPath(_COMPRESSED.sub("", name)), inside)

    def _format(self, head: str, suffix: str) -> str | None:
        """What is in the file counts for more than its name."""
        by_name, opening = _SUFFIXES.get(suffix), head.lstrip(decoding.BLANK)
        if looks_like_json(head):
            return "jsonl"
        if (tag := BOUND.search(head)) and by_name != "csv" and (opening[0] == "<" or head[tag.start() - 1] == "\n"):
            return "trec"
        if re.match(r"(?:<\?xml[^<>]*+>\s*+)?<(?:!doctype html|html)", opening, re.I):
            return "html"
        if by_name in (None, "text") and not self.keys.isdisjoint(map(field_key, re.split("[\t\n,;|]", head[:1000]))):
            header = find_layout(head[:5000], self.keys)
            if header.named and sum(key in self.keys for key in map(field_key, header.columns)) > 1:
                return "csv"
        return by_name or (None if opening.startswith("<") or re.fullmatch(r"\.[a-z]+", suffix) else "text")

    def _read(self, stream: TextIO, source: str, name: PurePosixPath, inside: bool) -> Iterator[Draft | InputError]:
        head = decoding.peek_text(stream)
        format = self.options.format or self._format(head, name.suffix.lower())
        stem = "_".join(str(name.with_suffix("") if name.suffix.lower() in _SUFFIXES else name).split())
        if format in ("trec", "reuters"):
            if head.strip(decoding.BLANK) and not BOUND.search(head):
                raise InputError("there is no <DOC> or <REUTERS> in this file; see --format", source)
            yield from sgml_drafts(stream, source, self.options)
        elif format in ("jsonl", "json"):
            rows = unwrapped(json_rows(stream, source), self.keys)
            yield from drafts_of_rows(rows, source, f"{stem}-", self.reading)
        elif format in ("csv", "tsv"):
            rows = table_rows(stream, source, self._layout(head, source))
            yield from drafts_of_rows(rows, source, f"{stem}-", self.reading)
        elif format:
            if not head.strip(decoding.BLANK) and not inside:
                return
            remark = f"each {format} file is one document, with its name as the id (see --format)"
            self.reading.announce(source, remark)
            yield _page(stream, source, stem, format, self.options.date_field != NO_FIELD)
        elif inside:
            self.left_out.append(str(name))
        else:
            problem = "this is not JSON, CSV, TREC or Reuters SGML, HTML or plain text, as far as can be told"
            raise InputError(f"{problem}; convert it, or pass --format", source)

    def _layout(self, head: str, source: str) -> Layout:
        layout = find_layout(head, self.keys)
        # As in MS MARCO: an id and a text, with no header.
        if not layout.named and len(layout.columns) == 2 and re.fullmatch(r"\S*\d\S*", layout.columns[0][:500]):
            log.info("%s has no header, so its columns are taken as id and text", source)
            return Layout(layout.separator, ("id", "text"), 0)
        return layout


def _page(stream: TextIO, source: str, id: str, format: str, dated: bool) -> Draft | InputError:
    text = decoding.read_all(stream, source, limits.LINE_CHARACTERS if format == "html" else limits.DOCUMENT_CHARACTERS)
    try:
        text, date, title = read_html(text) if format == "html" else (text.rstrip(decoding.BLANK), "", "")
    except ValueError as error:
        return InputError(str(error), source)
    return Draft(source, None, id, text, (date or date_in_name(id)) if dated else "", title)


def _walk(folder: Path, visited: set[str]) -> Iterator[Path]:
    """In the order of their names, following links but not in circles, and passing over indexes."""
    if (real := os.path.realpath(folder)) in visited or (folder / _INDEX_MARK).exists():
        return
    visited.add(real)
    for path in sorted(folder.iterdir()):
        if decoding.is_hidden(path.name):
            continue
        if path.is_dir():
            yield from _walk(path, visited)
        elif path.is_file() or not path.exists():
            yield path


def _tar_members(stream: IO[bytes], source: str) -> Iterator[tuple[str, IO[bytes]]]:
    try:
        with tarfile.open(fileobj=stream, mode="r|") as archive:
            for member in archive:
                if member.isfile() and not decoding.is_hidden(member.name):
                    yield member.name.removeprefix("./"), cast(io.BufferedReader, archive.extractfile(member))
    except decoding.DAMAGE as error:
        raise InputError(f"the archive cannot be unpacked ({error})", source) from None
