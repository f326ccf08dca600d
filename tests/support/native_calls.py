"""Small calls that together reach every request for memory in the C code.

Each entry prepares what it needs, and gives a function from a control to an answer.
"""

import random
from array import array
from functools import partial

from clifford_samples import random_circuit, rows_of
from every_engine import RECIPES, Recipe, filter_plan
from five_wire_reference import WHOLE, all_gates, run_gates
from plain_toffolis import random_function
from rotation_samples import random_elementary
from sample_circuits import circuit_of, function_of, on, random_gates, x
from small_tables import PLENTY, model_of, table_of

from revsynth.circuits import Gate, named_graph, simulate
from revsynth.circuits.elementary import operations_of
from revsynth.engine import (
    DEFAULT_MODEL,
    Control,
    JobQueue,
    Pattern,
    RelativePhaseSpec,
    RelativePhaseTable,
    WindowPlan,
    affine,
    architecture,
    cliffords,
    four_wires,
    heuristic,
    peephole,
    rewrite_windows,
    rotation_windows,
    simulators,
    wide_circuits,
)
from revsynth.errors import ResourceError
from revsynth.mcx import exact_mcx
from revsynth.synthesis import fewest_gates_call
from revsynth.synthesis.methods.heuristic.beams import by_rows

CALLS = {}


def listed(prepare):
    CALLS[prepare.__name__] = prepare
    return prepare


def listed_for(*arguments):
    def add(prepare):
        for argument in arguments:
            CALLS[f"{prepare.__name__}: {argument}"] = partial(prepare, argument)
        return prepare

    return add


BUILDS = RECIPES | {
    "several passes": Recipe(DEFAULT_MODEL, filter_plan(3, scratch_bytes=3000)),
    "floors": Recipe(model_of(library="linear"), filter_plan(1, floors=True)),
    "clifford": Recipe(cliffords.CliffordModel(4), cliffords.Plan(3, PLENTY)),
    "weighted": Recipe(model_of(3, objective="quantum_cost"), filter_plan(5)),
}


@listed_for(*BUILDS)
def build_and_open(name):
    def call(control):
        table = BUILDS[name].build(control.threads)
        table.verify()
        return table.mapping.stored_header()  # It has the checksum of the rest.

    return call


def _on_four_wires(seed, count, model=DEFAULT_MODEL):
    return simulate(random.Random(seed).choices(model.gates, k=count))


@listed
def search_on_four_wires():
    table = RECIPES["weighted"].build()
    functions = [_on_four_wires(seed, 4) for seed in range(4)]
    return lambda control: (
        table.search(functions, control, at_most=12),
        table.costs(functions, control, at_most=9),
        table.match([Pattern(15, 5)], 3, 50, control),
    )


@listed
def search_with_helpers():
    table, function = Recipe(DEFAULT_MODEL, filter_plan(4)).build(), _on_four_wires(0, 12)
    return lambda control: table.search([function], control, at_most=8)


@listed
def completions_and_linear_gates():
    toffoli = simulate([x(0, 1, 2)])
    whole = Pattern(2**64 - 1, simulate([x(0, 1, 2), x(2, 3)]))
    return lambda control: (
        four_wires.list_completions(Pattern(2**48 - 1, toffoli % 2**48), 4, 0, 30),
        four_wires.fill_linear(DEFAULT_MODEL.gates, [toffoli], [whole], 5, control.c),
    )


@listed
def windows_of_rotations():
    graph = named_graph("line", 5)
    gates = random_elementary(0, graph.edges, 300, holes=True)
    plan = WindowPlan(2, 2, 4, graph, frees_inputs=True, frees_outputs=True)
    rotation_windows._tables.cache_clear()

    def call(control):
        try:
            return rewrite_windows(gates, plan, control)
        finally:
            rotation_windows._tables.cache_clear()  # Or they would count as a leak.

    return call


@listed
def queued_search():
    table, control = table_of(model_of(), 3), Control(threads=1)
    values = bytes(run_gates([((0, 1), 2), ((2,), 3), ((3, 1), 0), ((), 1)])[:16])

    def call(_):
        queue, search = JobQueue(bunch=1, reserve=0), fewest_gates_call(values, table, control)
        queue.add(search.ticket, "search")
        queue.release()
        queue.stop()
        return list(queue.serve()), queue.collect(), search.result()

    return call


@listed_for(31, 3)
def search_on_five_wires(care):
    table = RECIPES["five wires"].build()
    values = [y & care for y in run_gates(random.Random(1).choices(all_gates(), k=7))]
    return lambda control: table.search([(values, [care] * 32)], control, at_most=6)


@listed
def fewest_toffolis():
    table, function = RECIPES["affine"].build(), random_function(random.Random(2), [2] * 3, 2)
    rules = affine.Rules([Gate(*gate) for gate in all_gates()], [range(32)], [(function, WHOLE)])

    def call(control):
        found = table.search([function], control)
        graph = table.mapping.graph_of(found.descents, control.c, with_ties=False)
        return found, graph.shorten(rules, 20, 100, control.c)

    return call


@listed
def few_toffolis_by_pattern_and_beam():
    table, function = RECIPES["affine"].build(), random_function(random.Random(2), [2] * 2)
    pattern = ([*function[:24], *[0] * 8], [31] * 24 + [0] * 8)

    def call(control):
        # With less memory for dead ends, the search may have time for other ties.
        bound, descents = table.match(pattern, control)
        assert all(list(each.function[:24]) == pattern[0][:24] for each in descents)
        return (
            bound,
            {each.cost for each in descents},
            table.mapping.beam(function, 4, 9, control.c),
        )

    return call


@listed
def cliffords_by_search_beam_and_windows():
    table = Recipe(cliffords.CliffordModel(3), cliffords.Plan(9, PLENTY)).build()
    narrow, broad = (rows_of(random_circuit(n, 20, 0).to_tableau()) for n in (3, 7))

    def call(control):
        steps = cliffords.beam(broad, False, 4, control.c)
        return table.search([narrow], control), steps, table.shorten(steps, 7, 1, control)

    return call


@listed
def a_clifford_on_a_line_by_sorting_descent_and_elimination():
    on = architecture.Architecture(named_graph("line", 7))
    blocks = cliffords.blocks_of(rows_of(random_circuit(7, 20, 0).to_tableau()))

    def call(control):
        start = architecture.Reduction(on, blocks, False, True)
        start = start.sorted_along(range(7), 2, 5, 0, control.c)
        lighter = start.descended(architecture.DescentPlan(2, 0, 9, 10**9), control.c)
        return lighter.eliminated(architecture.EliminationPlan(2, 2, 2, 2), 0, control.c).circuit()

    return call


@listed
def an_affine_map_that_is_worth_remembering():
    table = Recipe(RECIPES["linear"].model, cliffords.Plan(2, PLENTY)).build()
    rows = [1 << bit for bit in range(12)]
    for wire in range(5):
        rows[2 * wire + 2] ^= rows[2 * wire]
        rows[2 * wire + 1] ^= rows[2 * wire + 3]
    for wire in (0, 2, 3, 5):
        rows[2 * wire] |= cliffords.CONSTANT
    return lambda control: table.search([rows], control)


@listed
def a_clifford_that_is_worth_remembering():
    """It needs only five CX, since the search must end without its memory too."""
    table = Recipe(cliffords.CliffordModel(4), cliffords.Plan(1, PLENTY)).build()
    rows = rows_of(random_circuit(4, 5, 1).to_tableau())
    return lambda control: table.search([rows], control)


@listed
def census():
    table = RECIPES["census"].build()
    return lambda control: table.count(0, 1, 8, control)


@listed_for("whole", "partial", "row by row")
def beam_search(kind):
    values = array("H", random.Random(0).sample(range(64), 64))
    cares = array("H", [31] * 64) if kind == "partial" else None
    if cares:
        values = array("H", [value & 31 for value in values])
    score, width = by_rows(6, random.Random(0)), 0 if kind == "row by row" else 2
    plan = heuristic.BeamPlan(bytes([1] * 6 * 64), 0, *score, width=width, patience=2)
    return lambda control: heuristic.beam_search(
        heuristic.Patterns(6, values, cares), plan, control
    )


@listed
def oracle_search():
    values, cares = array("H", random.Random(0).choices(range(16), k=128)), array("H", [15] * 128)
    plan = heuristic.OraclePlan([*range(1, 9)], frame_gates=4, frame_controls=1)

    def call(control):
        codes = heuristic.oracle_search(values, cares, 4, plan, control).codes
        rows = range(128)
        for controls, target in map(heuristic.decoded, codes):
            rows = [row ^ (row & controls == controls) << target for row in rows]
        return rows

    return call


@listed_for("gates", "quantum_cost")
def peephole_stages(objective):
    """After a refusal, too, the circuit must be whole and equal."""
    tables = {}
    common = (4, 5, 6, 7)  # Gates that share so many controls are rewritten as wide ones.
    gates = [x(*common, 0, 1), x(*common, 1, 2), x(*common, 0, 1), x(*common, 1, 2)]
    gates += [*random_gates(0, range(4), 12), *random_gates(1, range(7), 20), x(7, 0), x(7, 0)]
    words, function = wide_circuits.Words(gates), function_of(circuit_of(8, gates))

    def source(model, _):
        return tables.get(model) or tables.setdefault(model, table_of(model, 2))

    def call(control):
        limited = control.step(None, probe_budget=2000)
        run = peephole.Peephole(words, 8, peephole.Rules(objective, "mct", 3), source, limited)
        try:
            run.cancel_pairs()
            run.shorten(2)
            run.solve_blocks()
            run.settle()
        except ResourceError:
            assert function_of(circuit_of(8, run.operations(gates))) == function
            raise
        return run.operations(gates)

    return call


@listed
def peephole_proof():
    table, gates = table_of(model_of(), 3), random_gates(3, range(4), 7)
    words, rules = wide_circuits.Words(gates), peephole.Rules("gates", "mct", 3)

    def call(control):
        run = peephole.Peephole(words, 4, rules, lambda *_: table, control)
        return run.solve_whole(as_proof=True), run.operations(gates)

    return call


@listed
def comparing_and_recognising():
    gates = random_gates(0, range(16), 30)
    words, other = wide_circuits.Words(gates), wide_circuits.Words(gates[1:])
    spelled = [on("h", 3), *operations_of(exact_mcx(2).elementary)]
    allowance = wide_circuits.Allowance(4, False, False)
    return lambda control: (
        [wide_circuits.compare(words, each, [None] * 16, control) for each in (words, other)],
        wide_circuits.find_toffolis(spelled, 4, allowance, control),
    )


def flip_table(wires):
    """Of gates with any controls, of either sign."""
    rows = range(1 << wires)
    flips = [
        RelativePhaseSpec(1 << target, 2 * mask.bit_count() - 1, (table,))
        for target in range(wires)
        for mask in rows[1:]
        if not mask >> target & 1
        for table in {sum((row & mask == ones & mask) << row for row in rows) for ones in rows}
    ]
    return RelativePhaseTable(wires, flips, 200)


@listed_for(3, 4)
def flip_search(wires):
    start = (0, random.Random(0).sample(range(1 << wires), 1 << wires))
    return lambda control: flip_table(wires).search([start], 5, 200, control)


@listed
def shots_of_the_verifier():
    root = 0.5**0.5
    gates = [
        simulators.MatrixGate((root, root, root, -root), 0),
        simulators.MatrixGate((0, 1, 1, 0), 2, (1, 3)),
    ]
    source, other = (simulators.GateList(gates, array("I", order)) for order in ([0, 1], [0]))
    shots = [simulators.Shot(bytes([0, bit, 0]), 0, 0) for bit in (0, 1, 1, 0)]
    return lambda control: simulators.run_shots(source, other, shots, 10**6, 1e-6, control)
