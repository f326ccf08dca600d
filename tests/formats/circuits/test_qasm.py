import pytest
from format_samples import wire_function

from revsynth import Barrier, optimize
from revsynth.circuits.circuit import MixedGate, Opaque, Register
from revsynth.circuits.gate import Gate
from revsynth.errors import InputError
from revsynth.formats import read_circuit, write_circuit
from revsynth.formats.specs.reading import read_problem

TWO = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[4];\n'
THREE = 'OPENQASM 3;\ninclude "stdgates.inc";\nqubit[4] q;\n'


@pytest.mark.parametrize(
    ("text", "same"),
    [
        (TWO + "x q[1]; cx q[0],\n q [ 1 ] /* ; */ ; // x q[2];", "NOT(b) CNOT(a,b)"),
        (TWO + "c3x q[3],q[1],q[0],q[2]; mcx q[0],q[1],q[2];", "TOF4(d,b,a,c) TOF(a,b,c)"),
        (
            TWO + "x q; swap q[0],q[1]; cswap q[0],q[1],q[2];",
            "NOT(a) NOT(b) NOT(c) NOT(d) SWAP(a,b) FRED(a,b,c)",
        ),
        ("qreg a[2]; qreg b[2]; cx a,b; cx b[1],a;", "CNOT(a,c) CNOT(b,d) CNOT(d,a) CNOT(d,b)"),
        (
            TWO + "gate f(t) u,v { cx v,u; } gate g v,u { f(1) v,u; x u; } g q[2],q[0];",
            "CNOT(a,c) NOT(a)",
        ),
        (TWO + "gate swap a,b { cx a,b; } swap q[0],q[1];", "CNOT(a,b)"),
        (TWO + "gate f a,b { h b; cz a,b; h b; } f q[3],q[0];", "CNOT(d,a)"),
        (
            "gate x a { U(pi,0,pi) a; } gate cx a,b { CX a,b; }\nqreg q[4]; x q[0]; cx q[0],q[1];",
            "NOT(a) CNOT(a,b)",
        ),
        (THREE + "negctrl(2) @ ctrl @ x q[0], q[1], q[2], q[-1];", "TOF4(-a,-b,c,d)"),
        (THREE + "ctrl @ negctrl @ swap q[0], q[1], q[2], q[3];", "FRED(a,-b,c,d)"),
        (
            THREE + "gate f a,b { x a; cx a,b; } ctrl @ inv @ f q[0],q[1],q[2];",
            "TOF(a,b,c) CNOT(a,b)",
        ),
        (THREE + "pow(2) @ x q[0]; pow(-3) @ x q[1];", "NOT(b)"),
        (THREE + "x q[1:2]; x q[{0, 3}]; x q[2:];", "NOT(b) NOT(c) NOT(a) NOT(d) NOT(c) NOT(d)"),
        (
            THREE + "for uint i in [2:-1:0] cx q[i], q[(i + 1) % 4];",
            "CNOT(c,d) CNOT(b,c) CNOT(a,b)",
        ),
        (
            THREE + "for i in {0, 1} { for int j in [2:3] { cx q[i], q[j]; } }",
            "CNOT(a,c) CNOT(a,d) CNOT(b,c) CNOT(b,d)",
        ),
        (THREE + "const int n = 5; x q[n / 2 * 2 - 4]; x q[1 + 2 ^ 1];", "NOT(a) NOT(c)"),
        (THREE + "pow(3/2*2) @ x q[0]; pow(3.0/2*2) @ x q[1];", "NOT(b)"),
        (THREE + "pow(1^1) @ x q[0]; pow(2^1) @ x q[1]; pow(2**1) @ x q[2];", "NOT(b)"),
        (THREE + "x q[0b11]; x q[0X1]; x q[0o2]; x q[1_0 - 10];", "NOT(d) NOT(b) NOT(c) NOT(a)"),
        (THREE + "pow(1_0.0e-1) @ x q[0]; pow(ℇ / euler) @ x q[1];", "NOT(a) NOT(b)"),
        (THREE + "x q[1 << 0 + 1]; x q[6 >> 1 & 1]; x q[2 | 3 ^ 3 & 2];", "NOT(c) NOT(b) NOT(d)"),
        (THREE + "gate f a, b, { cx b, a,; } f q[0], q[1],; x q[{2,}];", "CNOT(b,a) NOT(c)"),
        (THREE + "for float f in {0.5, 1.0} pow(2 * f) @ x q[0];", "NOT(a)"),
        (THREE + "const uint[2] m = 3; const int[2] n = -2; cx q[m], q[n];", "CNOT(d,c)"),
        (THREE + "const float f = 3; pow(f/2*2) @ x q[0];", "NOT(a)"),
        (THREE + "let r = q[2:3] ++ q[0]; let s_ = r[1:2]; cx s_[0], s_[1];", "CNOT(d,a)"),
        ("OPENQASM 3; cx $3, $1; ccnot $0, $1, $2;", "CNOT(d,b) TOF(a,b,c)"),
        (TWO + "cccx q[0],q[1],q[2],q[3]; cnot q[1],q[0];", "TOF4(a,b,c,d) CNOT(b,a)"),
        (TWO + "gate cnot a,b { cx b,a; } cnot q[0],q[1];", "CNOT(b,a)"),
        ("const int n = 2; qubit[n + 1] r; qubit s; cx s, r[n];", "CNOT(d,c)"),
    ],
    ids=lambda text: text[-24:],
)
def test_classical_programs(text, same):
    assert read_circuit(text).operations == read_circuit(same).operations


def test_registers_number_the_wires_in_order():
    circuit = read_circuit("qubit[2] b; qubit a; negctrl @ x a, b[1];")
    assert circuit.wire_names == ("b[0]", "b[1]", "a")
    assert circuit.registers == (Register("b", 2), Register("a", None))
    assert circuit.operations == (MixedGate((2,), 1, frozenset({2})),)


@pytest.mark.parametrize("definition", ["", "gate ccz a,b,c { h c; ccx a,b,c; h c; }"])
def test_a_toffoli_in_disguise(definition):
    text = TWO + definition + "h q[2]; barrier q; ccz q[0],q[1],q[2]; h q[2];"
    assert read_circuit(text).operations[2] == Opaque("z", (2,), (0, 1))
    assert read_problem(text).values == wire_function(read_circuit("TOF(a,b,c)"))


def test_a_toffoli_with_wrong_phases_is_not_taken_for_one():
    text = TWO + "gate f a,b,c { ccx a,b,c; t a; } f q[0],q[1],q[2];"
    assert read_circuit(text).operations == (Opaque("gate f", (0, 1, 2)),)


def test_what_is_not_a_gate_passes_through_on_the_wires_it_mentions():
    kept = [
        "c[0] = measure q[1];",
        "if (c[0]) { x q[0]; } else x q[2];",
        "for int i in [0:1] { rz(i) q[i]; }",
        "reset q[3];",
        "n += 1;",
    ]
    text = THREE + "bit[2] c;\nint n = 0;\ninput float w;\n" + "\n".join(kept) + "\nrz(w / 2) q[0];"
    circuit = read_circuit(text)
    assert [operation.statement for operation in circuit.operations[:-1]] == kept
    assert [operation.wires for operation in circuit.operations] == [
        *((1,), (0, 2), (0, 1, 2, 3), (3,), (0, 1, 2, 3), (0,))
    ]
    assert write_circuit(circuit, "qasm3") == text.replace("3;", "3.0;") + "\n"
    with pytest.raises(InputError, match=r"holds 'c\[0\] = measure"):
        read_problem(text)
    with pytest.raises(InputError, match="format real cannot express; write it as qasm3"):
        write_circuit(circuit, "real")


def test_end_stops_wires_that_are_declared_later():
    assert read_circuit("qubit a; end; qubit b;").operations[0].wires == (0, 1)


def test_wide_definitions_are_not_repeated_and_take_no_name_in_use():
    text = TWO + "creg tof4[1];\nc3x q[0],q[1],q[2],q[3];\nmeasure q[0] -> tof4[0];"
    once = write_circuit(read_circuit(text), "qasm2")
    twice = write_circuit(read_circuit(once), "qasm2")
    assert once.count("gate tof4_ ") == twice.count("gate ") == 1
    assert read_circuit(twice).operations[0] == Gate((0, 1, 2), 3)


@pytest.mark.parametrize(
    "code",
    [
        "const uint[2] m = 5;\npow(m / 4) @ x q[0];",
        "const int[2] m = 2;\npow(m / 2) @ x q[0];",
        "for uint[1] i in [0:2] x q[i];",
        "for uint i in {0, -1} x q[i];",
    ],
)
def test_a_number_that_its_type_cannot_hold_is_not_worked_out(code):
    circuit = read_circuit(THREE + code)
    assert not circuit.is_classical
    assert write_circuit(circuit, "qasm3").endswith(code + "\n")


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("@bind here\nx q[0];", "annotations such as '@bind here'"),
        ("x q[1 << 999999999];", "cannot work out"),
        ("x q[1 >> -1];", "cannot work out"),
        ("x q[1.0 & 1];", "cannot work out"),
        ("x q[0b2];", "cannot work out"),
        ("cx q[0],, q[1];", "not a wire"),
    ],
)
def test_a_refusal_names_its_cause(code, cause):
    with pytest.raises(InputError, match=f"line 4: .*{cause}"):
        read_circuit(THREE + code)


def test_u0_waits():
    assert read_circuit(TWO + "u0(5) q[1];").operations == (Barrier((1,)),)


def many_parameters():
    """Short, but each level doubles the sums to work out, and no two calls are alike."""
    formal = ",".join(f"p{at}" for at in range(500))
    calls = " ".join(f"w({','.join([f't+{turn}'] * 500)}) a;" for turn in range(2))
    first = f"gate w({formal}) a {{ }} gate g0(t) a {{ {calls} }}"
    gates = [f"gate g{n + 1}(t) a {{ g{n}(2*t) a; g{n}(2*t+1) a; }}" for n in range(14)]
    return THREE + "\n".join([first, *gates, "g14(1) q[0];"])


def chain(levels, calls, first="x a;"):
    gates = [f"gate g{n + 1} a {{ {calls.format(f'g{n} a;')} }}" for n in range(levels)]
    return THREE + "\n".join([f"gate g0 a {{ {first} }}", *gates, f"g{levels} q[0];"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (TWO + "\ncx q[0],q[0];", r"line 5: wire 'q\[0\]' appears twice"),
        (TWO + "x q[4];", "line 4: .*outside its register of 4 wires"),
        (TWO + "x r[0];", "no register 'r'"),
        (TWO + "foo q[0];", "gate 'foo' is not defined"),
        (TWO + "ccx q[0],q[1];", "takes 3 wires, not 2"),
        (TWO + "rz q[0];", "takes 1 parameter, not 0"),
        (TWO + "rz(1/0) q[0];", "cannot work out"),
        (TWO + "rz(w) q[0];", "'w' is not defined"),
        (TWO + "x q[0]\nx q[1];", "line 4: .*; missing"),
        (TWO + "x q[0]", "lacks its ;"),
        (TWO + "qreg r[2]; cx q,r;", "differ in size"),
        (TWO + "qreg q[1];", "declared twice"),
        (TWO + "/* x q[0];", "line 4: this comment is never closed"),
        (TWO + 'include "mine.inc";', "cannot follow"),
        (TWO + "gate f a { f a; }", "'f' is not defined"),
        (TWO + "gate ccx a,b,c { ccx a,b,c; cx c,a; }", "before its own has ended"),
        (TWO + "gate mcx a,b { mcx a,b; } mcx q[0],q[1];", "before its own has ended"),
        (TWO + "gate f a,b { swap a,b; } gate swap a,b { cx a,b; }", "before its own has ended"),
        (TWO + "gate f a { x b; }", "no wire 'b'"),
        (TWO + "gate x a { h a; }", "differs from the standard gate"),
        (TWO + "gate x a { U(pi,0,pi) a; } gate x a { h a; }", "defined twice"),
        (THREE + "x $0;", "physical qubits"),
        (THREE + "let r = q[0:1] ++ q[1];", "names a wire twice"),
        (THREE + "let q = q[0];", "declared twice"),
        (THREE + "pow(-3/2) @ x q[0];", "round -3/2 in different ways"),
        (THREE + "rz(pi ^ 2) q[0];", r"a power is \*\*"),
        (many_parameters(), "parameters hold more than the limit"),
        ("OPENQASM 4.0;", "expected OPENQASM"),
        ("OPENQASM 2.0;", "no qubits"),
        ("// o 0 0\n" + TWO, "layout comments"),
        ("qreg q[999999999];", "limit is 10,000"),
        (TWO + "rz(" + "(" * 5000 + "1" + ")" * 5000 + ") q[0];", "limit of 200 parts"),
        (chain(40, "{}"), "nested more than 32"),
        (chain(30, "{0} {0}"), "limit of 1,000,000 operations"),
        (chain(30, "{0} {0}", first=""), "limit of 1,000,000 operations"),
        (chain(30, "{0} {0}", first="h a;"), "limit of 1,000,000 operations"),
        (chain(9, "pow(500) @ {}", first="h a;"), "limit of 1,000,000 operations"),
        (THREE + "for int i in [0:999999999] { }", "limit of 1,000,000 operations"),
        (THREE + "for i in [0:999] for j in [0:9999] x q[0];", "limit of 1,000,000 operations"),
        (THREE + "for i in [0:0] " * 40 + "x q[0];", "nested more than 32"),
    ],
    ids=lambda text: text[-24:],
)
def test_bad_programs_are_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_circuit(text)


@pytest.mark.usefixtures("data_folder")
@pytest.mark.parametrize("call", ["inv @ g(1) q[0];", "ctrl @ g(1) q[0],q[1];", "g(0.3) q[0];"])
def test_lowering_keeps_a_gate_whose_parts_cannot_be_written(call):
    text = THREE + "gate g(w) a { pow(w / 4) @ z a; h a; }\n" + call
    assert optimize(text, basis="cx", objective="gates").text().endswith(call + "\n")
