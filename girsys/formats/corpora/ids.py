"""Document ids: those made from URLs, and those that come twice."""

import re
from collections import defaultdict
from hashlib import blake2b
from typing import NamedTuple
from urllib.parse import quote

from girsys import limits

_UNSAFE = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_KEPT_WHOLE = 24


def digest(text: str, size: int) -> str:
    return blake2b(text.encode(errors="surrogatepass"), digest_size=size).hexdigest()


def id_from_url(url: str) -> str:
    """The URL itself wherever a run can hold it. Spaces are escaped, and a hash stands for the end of a long one."""
    id = _UNSAFE.sub(lambda match: quote(match[0], errors="replace"), url.strip())
    return id if len(id) <= limits.ID_CHARACTERS else f"{id[:200]}~{digest(id, 8)}"


class Sighting(NamedTuple):
    where: str
    checksum: int


class SeenIds:
    """Each id with where it stood, packed into byte strings: about 40 bytes a document, however long its id."""

    def __init__(self) -> None:
        self.buckets: defaultdict[int, bytearray] = defaultdict(bytearray)
        self.paths: list[str] = []

    def add(self, id: str, path: str, line: int | None, checksum: int = 0) -> Sighting | None:
        """Remember a new id, or tell where it was first seen."""
        bucket = self.buckets[hash(id) & 0xFFFF]
        key = (f"\n{id} " if len(id) <= _KEPT_WHOLE else f"\n\t{digest(id, 10)} ").encode()
        if (start := bucket.find(key)) >= 0:
            number, first, earlier = (int(part, 16) for part in bucket[start + len(key) :].split(None, 3)[:3])
            return Sighting(self.paths[number] + (f", line {first}" if first else ""), earlier)
        if not self.paths or self.paths[-1] != path:
            self.paths.append(path)
        bucket += b"%b%x %x %x" % (key, len(self.paths) - 1, line or 0, checksum)
        return None
