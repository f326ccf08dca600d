"""Naive definitions to test against. Nothing here comes from the product."""

import heapq
import itertools
import re
from pathlib import Path

DATA = Path(__file__).parents[1] / "data"


def vectors(name):
    """The rows of a file in tests/data, as dictionaries."""
    lines = [line for line in (DATA / name).read_text().splitlines() if line[0] != "#"]
    return [dict(zip(lines[0].split(), line.split(), strict=True)) for line in lines[1:]]


def values_of(digits):
    return [int(digit, 16) for digit in digits]


def run_gates(gates, wires=4):
    """The truth table of (controls, target) pairs, one input at a time."""
    table = []
    for x in range(2**wires):
        bits = [x >> wire & 1 for wire in range(wires)]
        for controls, target in gates:
            if all(bits[control] for control in controls):
                bits[target] ^= 1
        table.append(sum(bit << wire for wire, bit in enumerate(bits)))
    return table


def replay(reply):
    """What a reply's circuit text computes, with output i read from its stated wire."""
    gates = []
    for name, operands in re.findall(r"(\w+)\(([^)]*)\)", reply["circuit"]):
        *controls, target = map(reply["wire_names"].index, operands.split(","))
        assert name == ["NOT", "CNOT", "TOF", "TOF4"][len(controls)]
        gates.append((controls, target))
    assert gates == [(gate["controls"], gate["target"]) for gate in reply["gates"]]
    return [
        sum((y >> wire & 1) << bit for bit, wire in enumerate(reply["output_wires"]))
        for y in run_gates(gates, reply["wires"])
    ]


def lies_on(used, connectivity, wires):
    """Whether the edges among the used wires join them, however they are cut in two."""
    if connectivity == "all":
        return True
    if connectivity in ("line", "ring"):
        connectivity = [(a, (a + 1) % wires) for a in range(wires - (connectivity == "line"))]
    inside = [{a, b} for a, b in connectivity if {a, b} <= set(used)]
    sides = (set(side) for n in range(1, len(used)) for side in itertools.combinations(used, n))
    return all(any(len(edge & side) == 1 for edge in inside) for side in sides)


def all_gates(wires=4, library="mct", connectivity="all"):
    gates = []
    for target, mask in itertools.product(range(wires), range(2**wires)):
        controls = tuple(wire for wire in range(wires) if mask >> wire & 1)
        if (
            target not in controls
            and len(controls) <= {"linear": 1, "nct": 2}.get(library, 3)
            and lies_on([*controls, target], connectivity, wires)
        ):
            gates.append((controls, target))
    return gates


def priced_moves(wires, objective="gates", library="mct", connectivity="all", weights=None):
    """(cost, gates) for everything that counts as one step under these options."""
    gates = all_gates(wires, library, connectivity)
    if objective == "depth":
        layers = (c for n in range(1, wires + 1) for c in itertools.combinations(gates, n))
        return [(1, layer) for layer in layers if _are_disjoint(layer)]
    prices = {"gates": (1, 1, 1, 1), "quantum_cost": (1, 1, 5, 13), "toffoli": (0, 0, 1, 3)}
    moves = [((weights or prices[objective])[len(gate[0])], [gate]) for gate in gates]
    if library == "peres" and objective == "quantum_cost":
        for toffoli, cnot in itertools.product(gates, gates):
            if len(toffoli[0]) == 2 and sorted(toffoli[0]) == sorted([*cnot[0], cnot[1]]):
                moves += [(4, [toffoli, cnot]), (4, [cnot, toffoli])]
    return moves


def _are_disjoint(gates):
    used = [wire for controls, target in gates for wire in (*controls, target)]
    return len(used) == len(set(used))


def dijkstra(wires, moves, limit=10**9):
    """The least cost of every function that costs `limit` or less, keyed by its bytes."""
    steps = [(cost, bytes(run_gates(gates, wires)).ljust(256)) for cost, gates in moves]
    start = bytes(range(2**wires))
    costs, heap = {start: 0}, [(0, start)]
    while heap:
        cost, function = heapq.heappop(heap)
        if cost > costs[function]:
            continue
        for price, step in steps:
            if cost + price <= limit:
                longer = function.translate(step)
                if cost + price < costs.get(longer, limit + 1):
                    costs[longer] = cost + price
                    heapq.heappush(heap, (cost + price, longer))
    return costs


def packed(values):
    """Nibble x is f(x). Further wires pass through."""
    rows = len(values)
    return sum((values[x % rows] + x // rows * rows) << 4 * x for x in range(16))


def inverse(values):
    return [list(values).index(y) for y in range(len(values))]


def moved_bits(x, order):
    return sum((x >> wire & 1) << to for wire, to in enumerate(order))


def renamed(values, order):
    """The same circuit with wire i renamed to order[i]."""
    result = [0] * len(values)
    for x, y in enumerate(values):
        result[moved_bits(x, order)] = moved_bits(y, order)
    return result


def is_odd(values):
    return sum(a > b for a, b in itertools.combinations(values, 2)) % 2 == 1


def coset_number(values):
    """As docs/file-format.md defines it."""
    rows, free, spanned, number = inverse(values), list(range(1, 16)), [values[0]], 0
    while free:
        step = values[free.pop(0)] ^ values[0]
        for value in spanned[1:]:
            number = number * len(free) + free.index(rows[value ^ step])
            free.remove(rows[value ^ step])
        spanned += [value ^ step for value in spanned]
    return number
