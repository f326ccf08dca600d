"""Public benchmark files, from the folder that REVSYNTH_CORPUS names. Run with -s for the tally."""

import os
import random
import re
from collections import Counter
from functools import cache
from pathlib import Path

import pytest
from format_samples import run

import revsynth
from revsynth import simulate
from revsynth.algebra import move_bits
from revsynth.circuits.circuit import Circuit, Opaque
from revsynth.circuits.simulators.functions import function_of, mirrored
from revsynth.errors import InputError
from revsynth.formats import read_circuit, write_circuit
from revsynth.formats.specs.reading import read_problem, read_table_or_circuit

CORPUS = Path(os.environ.get("REVSYNTH_CORPUS", ""))
pytestmark = pytest.mark.skipif(not CORPUS.name, reason="REVSYNTH_CORPUS is not set")

REFUSED = {
    "qasm/feynman_cycle_17_3.qasm": "line 26: .*appears twice",
    "qc/feynman_cycle_17_3.qc": "line 18: .*appears twice",
    "real/mqt_test.real": "line 10: the gate",
    "tfc/hwb4ps.tfc": "line 4: .*not 0 or 1",
}
# The published functions, with the first wire as the lowest bit.
FUNCTIONS = {
    "71430265": "real/3_17_13 real/3_17_14 real/3_17_15 tfc/3_17tc pla/3_17_6 spec/revkit_function "
    "real/zak_mmd_3_17tc-n3-gc4-qc14 tfc/zak_mmd_3_17tc-n3-gc4-qc14",
    "f1c356870ad924eb": "real/4_49_16 real/4_49_17 tfc/4_49tc1 tfc/4_49-12-32 pla/4_49_7",
    "024c859b16ad3e7f": "real/hwb4_49 real/hwb4_50 tfc/hwb4tc tfc/hwb4-11-23 tfc/hwb4_fc "
    "pla/hwb4_12 perm/hwb4 perm/sr_hwb4",
}


@cache
def load(name):
    (path,) = CORPUS.glob(name if "." in name else f"{name}.*")
    return read_table_or_circuit(path.read_bytes(), filename=path.name)


def names():
    return sorted(path.relative_to(CORPUS).as_posix() for path in CORPUS.glob("*/*"))


def circuits():
    readable = (name for name in names() if name not in REFUSED)
    return {name: load(name) for name in readable if isinstance(load(name), Circuit)}


def test_every_file_is_read_or_refused_for_its_known_reason():
    tally = Counter()
    for name in names():
        if name in REFUSED:
            with pytest.raises(InputError, match=REFUSED[name]):
                load(name)
        tally["refused" if name in REFUSED else type(load(name)).__name__] += 1
    print(dict(tally))
    assert tally["refused"] == len(REFUSED)


@pytest.mark.parametrize("digits", FUNCTIONS)
def test_known_functions(digits):
    for name in FUNCTIONS[digits].split():
        assert read_problem(load(name)).values == read_problem(digits).values, name


@pytest.mark.slow
def test_every_truth_table_gets_a_circuit_that_meets_it():
    tables = [name for name in names() if name.partition("/")[0] in ("pla", "spec", "perm")]
    assert tables
    for name in tables:
        oracle = name == "pla/pm1.pla"  # Its embedding would take 13 wires.
        result = revsynth.synthesize(load(name), timeout=0.2, oracle=oracle)
        assert revsynth.simulate(result.to_format("real"), load(name), oracle=oracle)["matches"]


def test_files_that_describe_one_function_agree():
    for first, second in [
        ("real/peres_9", "real/peres_10"),
        ("real/toffoli_1", "real/toffoli_2"),
        ("real/rd32-v0_66", "real/rd32-v0_67"),
        ("real/zak_4b15g_2-n4-gc12-qc57", "tfc/zak_4b15g_2-n4-gc12-qc57"),
        ("real/zak_4b15g_4-n4-gc12-qc49", "tfc/zak_4b15g_4-n4-gc22-qc54_1"),
        ("qc/feynman_tof_3", "qasm/feynman_tof_3"),
        ("qc/feynman_tof_3", "qc/tpar_tof_3"),
        ("qc/feynman_mod5_4", "qasm/feynman_mod5_4"),
        ("qc/feynman_barenco_tof_3", "qasm/nam_barenco_tof_3"),
    ]:
        assert function_of(load(first)) == function_of(load(second)), first
    sbox = load("perm/sr_DEFAULT_LAYER").values
    assert function_of(load("real/sr_DEFAULT_LAYER_out")) == mirrored(sbox)
    assert simulate(load("tfc/rd32"), load("pla/rd32_19"))["matches"]
    assert simulate(load("tfc/mod5d4"), load("pla/4mod5"))["matches"]


def test_layout_comments_make_a_mapped_circuit_equal_its_source():
    starts = (2, 0, 1)
    placed = [move_bits(value, starts) for value in range(8)]
    mapped = function_of(load("qasm/mqt_test2_optimized"))
    for value, result in enumerate(function_of(load("qasm/mqt_test2"))):
        assert mapped[placed[value]] == placed[result]


def test_peres_gates_add_up_to_the_hidden_weighted_bit():
    for value, result in enumerate(function_of(load("real/hwb8_115"))):
        assert result == (value * 257 << value.bit_count()) >> 8 & 255


def test_adders_add():
    adder = load("qasm/qasmbench_adder_n10")
    gates = [gate for gate in adder.operations if not isinstance(gate, Opaque)]
    assert run(adder.with_operations(gates), 0) >> 5 == 1 + 15


def test_stated_gate_counts():
    checked = 0
    for name, circuit in circuits().items():
        text = (CORPUS / name).read_text(errors="replace")
        if stated := re.search(r"\(gates: (\d+)", text) or re.search(r"-gc(\d+)-", name):
            assert len(circuit.operations) == int(stated[1]), name
            checked += 1
    assert checked > 40


def test_every_circuit_survives_being_written():
    rng = random.Random(7)
    for name, circuit in circuits().items():
        back = read_circuit(write_circuit(circuit, circuit.source_format), filename=name)
        for field in ("operations", "wire_names", "output_wires", "constants", "garbage"):
            assert getattr(back, field) == getattr(circuit, field), (name, field)
        if circuit.is_classical and len(circuit.operations) < 200:
            value = rng.getrandbits(circuit.width)
            for form in ("text", "real", "tfc", "qc", "qasm2", "qasm3"):
                other = read_circuit(write_circuit(circuit, form))
                assert run(other, value) == run(circuit, value), (name, form)
