"""Which encoding some bytes are in."""

import codecs
import logging
import re

from girsys.errors import InputError, UsageError

log = logging.getLogger(__name__)

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED = re.compile(rb"""<(?:\?xml|meta)\b[^<>]{0,200}?(?:encoding|charset) ?= ?["']?([\w-]{1,30})""", re.I)
_HIGH = re.compile(rb"[\x80-\xff]")
# What the text of another code page looks like in Windows-1252: a run of accents, a symbol or a capital
# inside a word, or one of the five bytes that it leaves undefined.
_GARBLED = re.compile(
    "[\x80-\uffff]{4,}|(?<=[A-Za-z])[^\x00-\x7fÀ-ÿšžœ’‘“”–—…·´®™•°\xa0\xad](?=[a-z])|(?<=[a-z])[À-ÞŠŽŒŸ]|\ufffd"
)
# The UTF-8 of accents and curly quotes. No real text has these in Windows-1252, where they read Ã© and â€™.
UTF8_TRACE = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]")
REMEDY = "Save the file as UTF-8 or, for a corpus, pass --encoding"


def known_encoding(name: str) -> str:
    try:
        b"\n".decode(name, "ignore")
    except (LookupError, ValueError):
        raise UsageError(f"{name!r} is not an encoding; try utf-8, utf-16, cp1252 or shift_jis") from None
    return codecs.lookup(name).name


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark gives, or the zero bytes of UTF-16 and UTF-32 without one."""
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    sample = head[:4096]
    if sample.count(0) * 5 < len(sample):
        return None
    zeros = tuple(sample[i::4].count(0) * 8 > len(sample) for i in range(4))
    shapes: dict[tuple[int, ...], str] = {
        (0, 1, 0, 1): "utf-16-le",
        (1, 0, 1, 0): "utf-16-be",
        (0, 1, 1, 1): "utf-32-le",
        (1, 1, 1, 0): "utf-32-be",
    }
    return shapes.get(zeros)


def declared_encoding(head: bytes) -> str | None:
    """What XML or HTML says of itself. Editors convert files and leave this as it was, so it is only a hint."""
    if head.startswith(b"<!DOCTYPE lewis"):  # Reuters-21578
        return "cp1252"
    match = _DECLARED.search(head[:4096]) if head.lstrip().startswith(b"<") else None
    try:
        name = known_encoding(match[1].decode()) if match else None
    except UsageError:
        return None
    # As in browsers, Latin-1 means Windows-1252, which has quotes and dashes where Latin-1 has controls.
    return None if not name or name.startswith(("utf", "ascii")) else "cp1252" if name == "iso8859-1" else name


def detect_encoding(block: bytes, declared: str | None, name: str, line: int) -> str:
    """Decide on the first block that is not ASCII, which begins at `line`. A guess is announced or refused."""
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(block)
    broken = text.count("\ufffd") - block.count("\ufffd".encode())
    if 2 * broken <= len(text) - len(text.encode("ascii", "ignore")):
        return "utf-8"
    if declared:
        return declared
    places = [match.start() for match in _HIGH.finditer(block)]
    line += block.count(b"\n", 0, places[0])
    western = block.decode("cp1252", "replace")
    if 5 * sum(map(len, _GARBLED.findall(western))) > len(places):
        from charset_normalizer import from_bytes

        guess = from_bytes(block).best()
        hint = f" (it may be {guess.encoding})" if guess and guess.encoding != "cp1252" else ""
        raise InputError(f"the encoding is neither UTF-8 nor Windows-1252{hint}. {REMEDY}", name, line)
    sample = " ".join(western[max(0, places[0] - 15) : places[0] + 15].split())
    log.warning("%s is not UTF-8; read as Windows-1252, line %d has %r. Wrong? %s.", name, line, sample, REMEDY)
    return "cp1252"
