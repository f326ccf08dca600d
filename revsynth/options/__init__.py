"""Each option, declared once in `tasks`. The flags, fields and controls are made from there.

Others use the names below.
"""

from .declaring import Option, Options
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
    "OptimizeOptions",
    "Option",
    "Options",
    "ReversibleOptions",
    "SearchOptions",
    "SpecOptions",
    "SynthesisOptions",
]
