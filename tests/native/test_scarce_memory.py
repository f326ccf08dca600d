"""Refuses the first request for memory or a thread, then the second, until the work needs no more.

Each time, the work must say that memory is short or give its usual answer, and keep nothing.
"""

import ctypes
import errno
import gc
import itertools
import os
import re
import subprocess
from pathlib import Path

import pytest
from native_calls import CALLS

from revsynth import _native
from revsynth.engine import Control
from revsynth.errors import ResourceError

ROOT = Path(__file__).parents[2]
THREADS = 2
FOR_EVER = 2**62

pytestmark = [
    pytest.mark.sanitized,
    pytest.mark.skipif(
        "REVSYNTH_TEST_SCARCE_MEMORY" not in os.environ,
        reason="only `make sanitize` links in the allocator that can refuse",
    ),
]


class Allocator(ctypes.Structure):
    """See scarce_memory.c."""

    _fields_ = [
        (name, ctypes.c_int64)
        for name in ("requests", "first", "last", "blocks", "mapped_bytes", "first_refused")
    ]

    def held(self):
        return self.blocks, self.mapped_bytes, len(list(Path("/proc/self/fd").iterdir()))

    def outcome(self, call, first, last):
        self.requests, self.first, self.last = 0, first, last
        try:
            return call(Control(threads=THREADS))
        except ResourceError as error:
            assert re.search("too little (memory|address space)", str(error))
            return MemoryError
        except OSError as error:
            assert error.errno == errno.ENOMEM
            return MemoryError
        finally:
            self.last = -1


@pytest.fixture(scope="module")
def allocator():
    # Other tests' garbage must not be freed in the middle of a count.
    gc.collect()
    gc.freeze()
    yield Allocator.in_dll(ctypes.CDLL(_native.__file__), "scarce_memory")
    gc.unfreeze()


@pytest.fixture(scope="module")
def refused_in(allocator):
    """Tries a call once for all tests, and gives the addresses at which it was refused."""
    known = {}

    def starve(name):
        call, addresses = CALLS[name](), set()
        right = call(Control(threads=THREADS))
        gc.collect()
        held = allocator.held()
        for first in itertools.count():
            for last in (FOR_EVER, first):
                outcome = allocator.outcome(call, first, last)
                assert outcome is MemoryError or outcome == right, (name, first, last)
                if allocator.held() != held:
                    gc.collect()
                assert allocator.held() == held, (name, first, last)
            if allocator.requests <= first:
                assert outcome == right
                return addresses
            addresses.add(allocator.first_refused)

    return lambda name: known.get(name) or known.setdefault(name, starve(name))


@pytest.mark.parametrize("name", CALLS)
def test_each_request_is_refused_in_turn(refused_in, name):
    assert refused_in(name)


def test_every_request_in_the_source_has_been_refused(refused_in):
    """If this fails, add to CALLS. An allocator that is not wrapped yet fails here too."""
    request = re.compile(r"\b(\w*alloc|\w*memalign|reallocarray|strn?dup|mmap|pthread_create)\(")
    written = {
        f"{path.relative_to(ROOT)}:{number}"
        for folder in ("native", "db_builder")
        for path in (ROOT / folder).rglob("*.*")
        if path.suffix in (".c", ".h", ".inc")
        for number, line in enumerate(path.read_text().splitlines(), 1)
        if request.search(line)
        and path.name != "guard.c"  # Its one request is in a signal handler.
    }
    assert written - _lines_of(set().union(*map(refused_in, CALLS))) == set()


def _lines_of(return_addresses):
    maps = Path("/proc/self/maps").read_text().splitlines()
    base = min(int(line.partition("-")[0], 16) for line in maps if line.endswith(_native.__file__))
    calls = [hex(address - base - 1) for address in return_addresses]
    found = subprocess.check_output(["addr2line", "-e", _native.__file__, *calls], text=True)
    return set(re.findall(r".*/((?:native|db_builder)/\S+:\d+)", found))
