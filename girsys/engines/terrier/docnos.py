"""Terrier's table of document ids. girsys keeps its own, so this one is for stock PyTerrier."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from girsys.engines.bridge import java_class
from girsys.engines.functions import call, for_each_line, function, given

# Every row is as wide as the longest id. From this width on, compressing each row is worth its time.
_WIDE = 32


def write_docnos(index: Any, ids: Sequence[str]) -> None:
    """Replace the blank table of an index, whose writer could not know the longest id. Call under `in_java`."""
    width = max(len(name.encode("utf-16-le")) // 2 if not name.isascii() else len(name) for name in ids) or 1
    # Terrier finds ids that are in order by bisection, and needs a second table for any others.
    ascending = all(one < other and other.isascii() for one, other in pairwise(ids))
    kind = "Uncompressed" if width < _WIDE else "Zstd"
    package = "org.terrier.structures.indexing"
    builder = java_class(f"{package}.{kind}MetaIndexBuilder")(index, ["docno"], [width], [] if ascending else ["docno"])
    row = given(call("java.lang.String", "split", "(Ljava/lang/String;)[Ljava/lang/String;"), 1, " ")
    write = call(f"{package}.MetaIndexBuilder", "writeDocumentEntry", "([Ljava/lang/String;)V")
    for_each = call("java.util.stream.Stream", "forEachOrdered", "(Ljava/util/function/Consumer;)V")
    write_lines = function(
        "Consumer", for_each_line(row), given(for_each, 1, function("Consumer", given(write, 0, builder)))
    )
    try:
        write_lines.accept("\n".join([*ids, ""]))
    finally:
        builder.close()
    index.flush()
