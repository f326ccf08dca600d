"""Each option, declared once in `tasks`. The flags, fields and controls are made from there.

Others use the names below.
"""

from .declaring import Face, Option, Options
from .tasks import (
    DEFAULT_OPTIONS,
    BitOrder,
    CliffordLibrary,
    CliffordOptions,
    OptimizeOptions,
    ReversibleOptions,
    SearchOptions,
    SpecOptions,
    SynthesisOptions,
)

__all__ = [
    "DEFAULT_OPTIONS",
    "BitOrder",
    "CliffordLibrary",
    "CliffordOptions",
    "Face",
    "OptimizeOptions",
    "Option",
    "Options",
    "ReversibleOptions",
    "SearchOptions",
    "SpecOptions",
    "SynthesisOptions",
]
