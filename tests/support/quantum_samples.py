"""Seeded circuits of all kinds of gates."""

import random

from revsynth import Circuit, Gate, read_circuit

HEADER = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'
CLIFFORD = ["h {}", "s {}", "sdg {}", "sx {}", "y {}", "x {}", "cx {},{}", "cx {},{}", "cz {},{}"]
CLIFFORD += ["cy {},{}", "swap {},{}", "negctrl @ x {},{}"]
QUANTUM = [
    *("h {}", "t {}", "sx {}", "y {}", "rz(0.3) {}", "ry(1.1) {}", "U(1,2,3) {}", "gphase(0.4)"),
    *("cz {},{}", "ch {},{}", "cp(0.7) {},{}", "crx(2) {},{}", "ctrl @ sx {},{}", "swap {},{}"),
    *("ccx {},{},{}", "ccx {},{},{}", "cx {},{}", "cswap {},{},{}", "ctrl(2) @ z {},{},{}"),
    *("negctrl @ ctrl @ y {},{},{}", "ctrl(3) @ rz(0.9) {},{},{},{}", "ctrl(2) @ h {},{},{}"),
    *("ctrl(2) @ U(1,2,3) {},{},{}", "ctrl(4) @ p(1) {},{},{},{},{}", "ctrl(2) @ gphase(1) {},{}"),
    *("ctrl(2) @ rx(pi) {},{},{}", "ctrl(2) @ ry(2*pi) {},{},{}", "rccx {},{},{}", "id {}"),
    *("rc3x {},{},{},{}", "inv @ rc3x {},{},{},{}"),
]


def circuit_of(operations, width):
    return Circuit(tuple(f"w{wire}" for wire in range(width)), tuple(operations))


def on_random_wires(lines, width, chance):
    """From OpenQASM statements in which each {} stands for a wire."""
    wires = [f"q[{wire}]" for wire in range(width)]
    body = "".join(line.format(*chance.sample(wires, width)) + ";" for line in lines)
    return read_circuit(f"{HEADER}qubit[{width}] q; bit[2] c; {body}")


def random_gates(seed, width, count, sizes=(1, 2, 2, 3, 3, 3, 3, 4, 5)):
    """With repeats and a mirrored part, so that phases meet."""
    chance = random.Random(seed)
    drawn = [chance.sample(range(width), min(chance.choice(sizes), width)) for _ in range(count)]
    gates = [Gate(tuple(wires[1:]), wires[0]) for wires in drawn]
    return [*gates, *gates[-2::-1][: count // 2], *chance.sample(gates, count // 3)]
