"""The part of a device that one gate lies on."""

import math
from collections.abc import Sequence
from typing import Any, Self

from qiskit import QuantumCircuit

from ..circuits import CouplingGraph, Edge


class Placement:
    """Wires are the gate's own: wire i is the device's `qubits[i]`."""

    def __init__(self, arrows: Sequence[Edge], qubits: Sequence[int]) -> None:
        self._qubits, self._arrows = qubits, frozenset(arrows)
        self._device = CouplingGraph.of(1 + max([*qubits, *map(max, arrows)]), arrows)
        self.graph = self._device.among(qubits)

    @classmethod
    def of(cls, coupling_map: Any, target: Any, qubits: Sequence[int] | None) -> Self | None:
        """From a plugin's arguments. Before layout Qiskit gives no qubits, and any pair will do."""
        if qubits and coupling_map is None and target is not None:
            coupling_map = target.build_coupling_map()
        if not qubits or coupling_map is None:
            return None
        return cls([(a, b) for a, b in coupling_map.get_edges()], qubits)

    def joined(self, wires: Sequence[int]) -> CouplingGraph:
        """The graph among them. Where it falls apart, the nearest pairs link it, for a router."""
        graph = self.graph.among(wires)
        if graph.connects(range(len(wires))):
            return graph
        qubits = [self._qubits[wire] for wire in wires]
        distances = [self._device.distances_from(qubit) for qubit in qubits]
        while len(reached := graph.distances_from(0)) < len(wires):
            pairs = ((a, b) for b in range(len(wires)) if b not in reached for a in reached)
            link = min(pairs, key=lambda pair: distances[pair[0]].get(qubits[pair[1]], math.inf))
            graph = CouplingGraph.of(len(wires), [*graph.edges, link])
        return graph

    def directed(self, circuit: QuantumCircuit) -> QuantumCircuit:
        """A CX that goes against an edge's only direction is turned round by Hadamard gates."""
        if all((b, a) in self._arrows for a, b in self._arrows):
            return circuit
        turned = circuit.copy_empty_like()
        for gate in circuit.data:
            arrow = tuple(self._qubits[wire] for wire in _wires_of(circuit, gate))
            if gate.name == "cx" and arrow not in self._arrows and arrow[::-1] in self._arrows:
                turned.h(gate.qubits)
                turned.cx(*gate.qubits[::-1])
                turned.h(gate.qubits)
            else:
                turned.append(gate, copy=False)
        return turned


def fits(circuit: QuantumCircuit, graph: CouplingGraph) -> bool:
    return all(graph.connects(_wires_of(circuit, gate)) for gate in circuit.data)


def _wires_of(circuit: QuantumCircuit, gate: Any) -> list[int]:
    return [circuit.find_bit(qubit).index for qubit in gate.qubits]
