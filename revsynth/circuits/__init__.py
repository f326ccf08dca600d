"""Gates, circuits, truth tables, their costs and simulation. Nothing here touches a file.

Others use the names below, and `simulators.unitary`, which is apart because it loads NumPy.
"""

from .circuit import (
    Circuit,
    Foreign,
    Fredkin,
    MixedGate,
    Opaque,
    Operation,
    Origin,
    Peres,
    Register,
    controlled_not,
    expand,
)
from .costs.metrics import (
    PERES_COST,
    QUANTUM_COSTS,
    TOFFOLI_COUNTS,
    is_peres_pair,
    layer_numbers,
    metrics_of_gates,
    quantum_cost,
    quantum_cost_of,
    toffoli_count_of,
    weight_of,
)
from .costs.operation_costs import Cost, CostName, metrics_of_operations, unit_cost, units
from .costs.price_clause import multi_control_prices
from .gate import LETTERS, WIRE_NAMES, Gate, Gates, gate_text
from .global_phase import has_origin, with_lost_phase
from .lowered import Basis, LoweredCheck, LoweredCircuit, weakest_check
from .matrices import MATRICES, Entries
from .ordering import has_matrix, lanes_of, may_use_bits
from .pacing import Stopwatch, interruptible, left_when, look_at_clock, paced, pausable
from .rewiring import (
    controlled,
    inverted,
    on_first_wires,
    opened,
    parts_of,
    rewired,
    stays_whole,
    with_runs_inline,
    written_out,
)
from .simulators.classical import permutation_of_gates, run_on_truth_tables, simulate
from .simulators.functions import function_of, mirror_bits, mirrored, without_final_measurements
from .simulators.oracles import oracle_truth_tables
from .spare_wires import with_spare_wires
from .truth_table import TruthTable

__all__ = [
    "LETTERS",
    "MATRICES",
    "PERES_COST",
    "QUANTUM_COSTS",
    "TOFFOLI_COUNTS",
    "WIRE_NAMES",
    "Basis",
    "Circuit",
    "Cost",
    "CostName",
    "Entries",
    "Foreign",
    "Fredkin",
    "Gate",
    "Gates",
    "LoweredCheck",
    "LoweredCircuit",
    "MixedGate",
    "Opaque",
    "Operation",
    "Origin",
    "Peres",
    "Register",
    "Stopwatch",
    "TruthTable",
    "controlled",
    "controlled_not",
    "expand",
    "function_of",
    "gate_text",
    "has_matrix",
    "has_origin",
    "interruptible",
    "inverted",
    "is_peres_pair",
    "lanes_of",
    "layer_numbers",
    "left_when",
    "look_at_clock",
    "may_use_bits",
    "metrics_of_gates",
    "metrics_of_operations",
    "mirror_bits",
    "mirrored",
    "multi_control_prices",
    "on_first_wires",
    "opened",
    "oracle_truth_tables",
    "paced",
    "parts_of",
    "pausable",
    "permutation_of_gates",
    "quantum_cost",
    "quantum_cost_of",
    "rewired",
    "run_on_truth_tables",
    "simulate",
    "stays_whole",
    "toffoli_count_of",
    "unit_cost",
    "units",
    "weakest_check",
    "weight_of",
    "with_lost_phase",
    "with_runs_inline",
    "with_spare_wires",
    "without_final_measurements",
    "written_out",
]
