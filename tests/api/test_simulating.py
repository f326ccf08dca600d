import pytest
from format_samples import CIRCUITS, SKEW

from revsynth import simulate
from revsynth.circuits import metrics_of_gates
from revsynth.errors import InputError
from revsynth.formats import read_circuit

HALF_ADDER = ".v a,z,b\n.i a,b\n.o z,b\n.c 0\nBEGIN\nt3 a,b,z\nt2 a,b\nEND"
HALF_ADDER_TABLE = "a,b,carry,sum\n0,0,0,0\n0,1,0,1\n1,0,0,1\n1,1,1,0"


def test_the_report():
    assert simulate(CIRCUITS["real"]) == {
        "spec": list(SKEW),
        "wires": 3,
        "wire_names": ["a", "b", "c"],
        "output_wires": [0, 1, 2],
        "size": 3,
        "metrics": {
            "gates": 3,
            "toffoli": 1,
            "quantum_cost": 7,
            "depth": 3,
            "toffoli_depth": 1,
            "cnot": 1,
        },
        "other_operations": 0,
        "matches": None,
    }


@pytest.mark.parametrize(
    ("circuit", "spec", "bit_order", "matches"),
    [
        ("CNOT(a,b)", "0321", "lsb", True),
        ("CNOT(a,b)", "0321", "msb", False),
        ("CNOT(a,b)", "0132", "msb", True),
        ("CNOT(a,b)", [None, 3, None, None], "lsb", True),
        ("", [0, 1], "lsb", True),
        ("wires: a b\noutput_wires: 1 0", "0213", "lsb", True),
        (CIRCUITS["qc"], CIRCUITS["qasm3"], "msb", True),
        ("CNOT(a,f)", "CNOT(f,a)", "lsb", False),
        (HALF_ADDER, HALF_ADDER, "lsb", True),
        (HALF_ADDER, HALF_ADDER_TABLE, "lsb", True),
        (".v b,a\n.o a\nBEGIN\nEND", "a,b,,f\n0,-,,0\n1,-,,1", "lsb", True),
        (HALF_ADDER.replace(".c 0", ".c 1"), HALF_ADDER_TABLE, "lsb", False),
        (HALF_ADDER.replace(".o z,b", ".o b,z"), HALF_ADDER_TABLE, "lsb", False),
    ],
)
def test_checking_against_a_spec(circuit, spec, bit_order, matches):
    assert simulate(circuit, spec, bit_order=bit_order)["matches"] is matches


def test_tables_and_mismatches_are_in_the_bit_order_asked_for():
    report = simulate("CNOT(a,b)", [0, 1, 2, None], bit_order="msb")
    assert report["spec"] == [0, 1, 3, 2]
    assert report["mismatches"] == [{"input": 2, "expected": 2, "actual": 3}]


@pytest.mark.parametrize(
    ("circuit", "cause"), [("CNOT(a,z)", "26 wires"), ("qreg q[1]; x q; h q;", "superposition")]
)
def test_a_circuit_with_no_table_still_has_metrics(circuit, cause):
    report = simulate(circuit)
    assert (report["spec"], report["size"]) == (None, 1)
    assert cause in report["note"]
    with pytest.raises(InputError, match=cause):
        simulate(circuit, [0, 1])


def test_a_spec_of_another_size_is_refused():
    with pytest.raises(InputError, match=r"2 inputs and 2 outputs.*4 wires"):
        simulate("CNOT(a,d)", "0321")


def test_toffoli_depth_follows_shared_wires():
    def metrics(text):
        found = simulate(text)["metrics"]
        assert found == metrics_of_gates(read_circuit(text).plain_gates())
        return found["toffoli_depth"], found["cnot"]

    assert metrics("TOF(a,b,c) TOF(d,e,f)") == (1, 0)
    assert metrics("TOF(a,b,c) CNOT(c,d) TOF(d,e,f)") == (2, 1)
    assert metrics("TOF5(a,b,c,d,e) NOT(a) TOF(f,g,h)") == (5, 0)


@pytest.mark.parametrize("inputs", [3, 12])
def test_an_oracle_must_hold_whatever_its_targets_start_as(inputs):
    names = [f"x{n}" for n in range(inputs)] + [f"y{n}" for n in range(6)]
    spec = f"lambda {', '.join(names[:inputs])}: x0 & x1, 0, 0, 0, 0, 0"

    def report(gates):
        return simulate(f"wires: {' '.join(names)}\n{gates}", spec, oracle=True)

    assert report("TOF(x0,x1,y0)")["matches"]
    assert report("CNOT(x0,y0)")["mismatches"][0]["input"] == 1
    assert report("CNOT(y1,y0) TOF(x0,x1,y0)")["matches"] is False
    assert report("TOF(x0,x1,y0) NOT(x2)")["matches"] is False
