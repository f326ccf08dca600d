"""Lowering drops the global phase. A circuit that goes back to its library gets it again."""

from dataclasses import replace

from .circuit import Circuit


def has_origin(circuit: Circuit) -> bool:
    return circuit._origin is not None


def with_lost_phase(lowered: Circuit, angle: float) -> Circuit:
    """Its source equals it times exp(i `angle`)."""
    if (origin := lowered._origin) is None:
        return lowered
    return replace(lowered, _origin=origin._replace(lost_phase=origin.lost_phase + angle))
