"""Deadlines, cancellation, and what is refused."""

import signal
import threading
import time

import pytest
from reference import all_gates, replay, values_of
from small_tables import model_of, table_of

import revsynth
from revsynth.algebra import from_hex
from revsynth.api import synthesize_table
from revsynth.engine.control import Control
from revsynth.engine.models import DEFAULT_MODEL
from revsynth.errors import Cancelled, InputError, OverBudget
from revsynth.formats.specs.reading import read_problem
from revsynth.options import SynthesisOptions
from revsynth.tables.store import MOST_WEIGHTED_TABLES, TableStore

HARDEST = "15089B2F3C46AED7"
ODD = [*range(14), 15, 14]

pytestmark = pytest.mark.usefixtures("store")


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"tie_break": "quantum_cost"},
        {"objective": "quantum_cost"},
        {"objective": "quantum_cost", "library": "peres"},
        {"objective": "depth"},
        {"connectivity": "line"},
        {"weights": [2, 4, 10, 26]},
    ],
)
@pytest.mark.parametrize("timeout", [1e-9, 0.02])
def test_a_deadline_gives_a_right_circuit_and_no_false_claim(options, timeout):
    reply = revsynth.synthesize(HARDEST, timeout=timeout, **options).to_dict()
    assert replay(reply) == values_of(HARDEST)
    allowed = all_gates(connectivity=options.get("connectivity", "all"))
    assert all((tuple(gate["controls"]), gate["target"]) in allowed for gate in reply["gates"])
    assert reply["lower_bound"] <= reply["metrics"][reply["objective"]]
    if timeout < 1e-6:
        assert reply["optimal"] is False and reply["lower_bound"] > 0
        assert "revsynth build" in reply["note"]


def test_a_deadline_on_a_partial_spec():
    spec = [*values_of(HARDEST)[:5], *[None] * 11]
    reply = revsynth.synthesize(spec, timeout=1e-9).to_dict()
    assert replay(reply)[:5] == spec[:5]
    assert not reply["optimal"]
    assert reply["lower_bound"] <= revsynth.synthesize(spec).size <= reply["size"]


def test_an_unfinished_tie_break_is_not_called_optimal(store):
    control = Control()
    table = store.get()
    real_costs = table.costs
    table.costs = lambda *arguments, **options: None
    try:
        result = synthesize_table(
            read_problem("hwb4"),
            SynthesisOptions.parse({"tie_break": "quantum_cost"}),
            store,
            control,
        )
    finally:
        table.costs = real_costs
    assert (result.optimal, result.size, result.lower_bound) == (False, 11, 11)


def test_bounds_rise_towards_the_size_and_never_pass_it(store):
    bounds = [
        store.get().search([from_hex(HARDEST)], Control(timeout)).lower_bound
        for timeout in (0, 0.001, 0.03)
    ]
    assert bounds[0] == store.get().depth + 1
    assert max(bounds) <= 15


@pytest.mark.sanitized
def test_an_endless_search_can_be_cancelled_and_leaves_python_running():
    table, control = table_of(DEFAULT_MODEL, 3), Control(60)
    threading.Timer(0.05, control.cancel).start()
    with pytest.raises(Cancelled):
        table.search([from_hex(HARDEST)], control)


def test_ctrl_c_stops_a_search():
    table = table_of(DEFAULT_MODEL, 3)
    main = threading.get_ident()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.05, signal.pthread_kill, (main, signal.SIGINT)).start()
    control = Control(60)
    try:
        with pytest.raises(KeyboardInterrupt):
            table.search([from_hex(HARDEST)], control)
            time.sleep(1)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert control.remaining() > 0


def test_a_budget_refuses_slow_work(store, tmp_path):
    def attempt(spec, store):
        return synthesize_table(
            read_problem(spec), SynthesisOptions.parse({}), store, Control(probe_budget=2000)
        )

    assert attempt("primes4", store).size == 10
    for spec, used in ((HARDEST, store), ("rd32", TableStore(tmp_path))):
        with pytest.raises(OverBudget):
            attempt(spec, used)


@pytest.mark.parametrize("objective", ["gates", "toffoli"])
def test_functions_outside_a_library(objective):
    with pytest.raises(InputError, match="odd permutation, which needs a TOF4 or a fifth wire"):
        revsynth.synthesize(ODD, library="nct", objective=objective)
    for spec in ("rd32", [0, 1, 2, 4] + [None] * 12):
        with pytest.raises(InputError, match="affine"):
            revsynth.synthesize(spec, library="linear", objective=objective)
    assert revsynth.synthesize([*range(14), None, None], library="nct").size == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"speed": 1}, "'speed' is not an option"),
        ({"objective": "cost"}, "objective cannot be 'cost'"),
        ({"objective": None}, "objective cannot be None"),
        ({"library": ["nct"]}, "library cannot be"),
        ({"relabel_outputs": 1}, "true or false"),
        ({"timeout": True}, "positive number"),
        ({"timeout": float("nan")}, "positive number"),
        ({"formats": "svg"}, "list of names"),
        ({"weights": [0, 0, 1, 3]}, "objective toffoli"),
        ({"weights": [1, 1, 5, 10**5000]}, "from 1 to 100"),
        ({"weights": [1, 1, 5, 13], "objective": "depth"}, "weights cannot be combined"),
        ({"weights": [1, 1, 5, 13], "library": "peres"}, "library peres"),
        ({"objective": "weighted"}, "needs weights"),
        ({"tie_break": "quantum_cost", "objective": "depth"}, "tie_break cannot be combined"),
    ],
)
def test_bad_options_are_refused_by_name(options, cause):
    with pytest.raises(InputError, match=cause):
        revsynth.synthesize("rd32", **options)


@pytest.mark.parametrize(
    ("specs", "cause"),
    [
        (list(range(16)), "shape"),
        ([range(16), range(7)], "row 1: .*7"),
        ([[float(x) for x in range(16)]], "row 0: .*not a whole number"),
        ([range(16), [256, *range(1, 16)]], "row 1: .*256"),
        ([[3, *range(1, 16)]], "row 0: .*3 appears at positions 0 and 3"),
    ],
)
def test_bad_arrays_are_refused(specs, cause):
    with pytest.raises(InputError, match=cause):
        revsynth.sizes(specs)


def test_weights_fill_neither_disk_nor_memory(tmp_path):
    store = TableStore(tmp_path)
    for weight in range(2, 12):
        store.get(model_of(3, weights=(1, 2, weight, 1)))
    assert len(store.tables()) == MOST_WEIGHTED_TABLES
    assert not list(tmp_path.iterdir())
