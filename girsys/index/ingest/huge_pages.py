"""Huge pages for a worker's memory.

The taggers read a few hundred megabytes of small objects in no order, so with pages of 4 kB the processor often
waits to translate an address. Python's allocator never asks for larger ones, and many Linux systems must be asked.
"""

import ctypes
import sys
from contextlib import suppress
from pathlib import Path

# From Linux 6.1. An older one refuses it, which does no harm.
_MADV_COLLAPSE = 25
_HUGE = 2 << 20


def use_huge_pages() -> None:
    """Move what has been allocated so far. What was moved before costs nothing."""
    if sys.platform != "linux":
        return
    with suppress(OSError, AttributeError):
        advise = ctypes.CDLL(None).madvise
        advise.argtypes = (ctypes.c_size_t, ctypes.c_size_t, ctypes.c_int)
        for line in Path("/proc/self/maps").read_bytes().splitlines():
            span, rights, _, _, _, *name = line.split()
            start, end = (int(address, 16) for address in span.split(b"-"))
            if rights == b"rw-p" and name in ([], [b"[heap]"]) and end - start >= 2 * _HUGE:
                advise(start, end - start, _MADV_COLLAPSE)
