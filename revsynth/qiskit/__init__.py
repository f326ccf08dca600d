"""revsynth inside Qiskit's transpiler. Needs the `qiskit` extra."""

from importlib.util import find_spec

if find_spec("qiskit") is None:
    raise ImportError('revsynth.qiskit needs Qiskit: pip install "qiskit>=2.0"')

from .peephole_pass import PeepholeOptimization
from .transpiling import transpile
from .truth_table_gate import TruthTableGate

__all__ = ["PeepholeOptimization", "TruthTableGate", "transpile"]
