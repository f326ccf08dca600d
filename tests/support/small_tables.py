"""Small tables, made to order."""

import os

import xxhash

from revsynth.engine import Plan
from revsynth.engine.control import Control
from revsynth.engine.models import model_for
from revsynth.engine.native import HEADER_BYTES, MappedFile
from revsynth.options import SynthesisOptions
from revsynth.tables import Table
from revsynth.tables.counts import classes_up_to

PLENTY = 2**40
CHUNK = 16_384


def model_of(wires=4, **options):
    return model_for(SynthesisOptions.parse(options), wires)


def table_of(
    model, depth, *, filtered=True, threads=0, scratch=PLENTY, filter_bits=4, floors=False
):
    """With `filtered`, only a filter holds the last level, as in the deep tables. It is thin, so
    that false hits are common. At even depths a coarse filter stands in front."""
    plan = Plan(depth, filter_bits, PLENTY, PLENTY, 0 if filtered else PLENTY, scratch, PLENTY)
    plan = plan._replace(coarse_bits=0 if depth % 2 else 3, floors=floors)
    return Table.in_memory(model, plan, Control(threads=threads))


def floors_of(table):
    start = table.mapping.header.floors_offset
    return bytes(table.mapping.view()[start : start + 64_864_800])


def ladder_plan(depth, rungs, *, bits_per_class=3, listed=400_000, scratch=PLENTY, zones=b""):
    """So thin that false hits are common on every rung."""
    words = [classes_up_to(rank) * bits_per_class // 64 + 1 for rank in range(depth + 1)]
    plan = Plan(depth, 0, 0, 0, 0, scratch, PLENTY, listed_functions=listed)
    *lower, top = ((n, 1 + at) for at, n in enumerate(words[-rungs:]))
    return plan._replace(rungs=(*lower, (*top, int.from_bytes(zones, "little"))))


def ladder_of(model, depth, rungs, *, threads=0, **shape):
    return Table.in_memory(model, ladder_plan(depth, rungs, **shape), Control(threads=threads))


def rot(path, offset, content):
    """Changes a file as a failing disk does: its modification time stays."""
    before = path.stat()
    with path.open("rb+") as file:
        file.seek(offset)
        file.write(content)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def sign_anew(path):
    """The checksums as docs/file-format.md defines them."""
    data = bytearray(path.read_bytes())
    end = int.from_bytes(data[32:40], "little")
    chunks = (data[at : min(at + CHUNK, end)] for at in range(HEADER_BYTES, end, CHUNK))
    sums = [xxhash.xxh64_intdigest(chunk, number) for number, chunk in enumerate(chunks)]
    data[end:] = b"".join(checksum.to_bytes(8, "little") for checksum in sums)
    data[24:32] = xxhash.xxh64_intdigest(data[end:]).to_bytes(8, "little")
    data[16:24] = xxhash.xxh64_intdigest(data[24:HEADER_BYTES]).to_bytes(8, "little")
    return bytes(data)


def open_blindly(monkeypatch):
    """Opening then asks for no known elements, so that damage is left for a search to meet."""
    for engine in MappedFile.__subclasses__():
        monkeypatch.setattr(engine, "check_known", lambda _: None)
