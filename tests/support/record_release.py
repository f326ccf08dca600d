"""Records the installed revsynth in tests/data/released/VERSION. See the README there."""

import json
import lzma
import os
import random
import shutil
import sys
import tempfile
from pathlib import Path

from command_line import run
from frozen_tables import FLOOR_BYTES, floors_in, searched, synthesized
from reference import DATA, all_gates, run_gates
from surface import surface

import revsynth
from revsynth.engine import Control
from revsynth.tables import (
    SHIPPED_LEDGER,
    build_table,
    model_of_file,
    open_table,
    sizing,
)
from revsynth.tables.counts import classes_up_to
from revsynth.tables.engines.kinds import kind_of

_DRAWS = 600
_MOST_OF_A_COST = 4
_MOST_AT_THE_TOP = 16
_LISTED_FUNCTIONS = 1000
_CENSUS = ("census", "--wires", 3, "--to", 9)


def _ladder(rungs, zones=b""):
    """The shape of the default tables of depths 7 to 10, at a depth that is small enough."""

    def shape(plan):
        ranks = range(plan.depth + 1 - rungs, plan.depth + 1)
        *lower, top = [(classes_up_to(r) * 8 // 64 + 1, 3 + r % 3) for r in ranks]
        ladder = (*lower, (*top, int.from_bytes(zones, "little")))
        deep = sizing.table_of_depth(model_of_file(Path("gates-mct-all-4")), 7, []).plan
        return deep._replace(depth=plan.depth, rungs=ladder, listed_functions=_LISTED_FUNCTIONS)

    return shape


def _filtered_top(plan):
    """As in a deep table, only the filters hold the last rank."""
    return plan._replace(top_classes=0)


# A file's name, and what to change in the plan of `revsynth build --depth`.
_TABLES = {
    "gates-mct-all-4.depth3": None,
    "gates-mct-all-4.depth4": _ladder(2),
    "gates-mct-all-4.depth5": _ladder(4, bytes([8, 10, 40, 90, 140, 190, 225, 245])),
    "gates-nct-all-4.depth3": _filtered_top,
    "gates-mct-line-4.depth3": _filtered_top,
    "gates-linear-all-4.depth3": None,
    "quantum_cost-mct-all-4.depth6": _filtered_top,
    "quantum_cost-peres-all-4.depth4": None,
    "toffoli-mct-all-4.depth1": None,
    "toffoli-nct-line-4.depth1": _filtered_top,
    "depth-mct-all-4.depth2": _filtered_top,
    "weighted_1_2_3_4-mct-all-4.depth5": _filtered_top,
    "gates-mct-all-3.depth8": None,
    "toffoli-mct-all-3.depth3": None,
    "gates-mct-all-5.depth3": None,
    "gates-nct-all-5.depth4": None,
    "toffoli-mct-all-5.depth3": None,
    "toffoli-nct-all-5.depth3": None,
    "clifford-2.depth3": None,
    "clifford-3.depth4": None,
    "clifford-4.depth5": None,
    "clifford-5.depth5": None,
    "clifford-6.depth5": None,
    "linear-3.depth4": None,
    "linear-4.depth5": None,
    "linear-5.depth5": None,
    "linear-6.depth5": None,
}


def _write_table(path, shape):
    model, depth = model_of_file(path), int(path.stem.rpartition("depth")[2])
    plan = kind_of(model).needs(model, depth).plan._replace(pinned=True)
    with path.open("wb+") as file:
        reached = kind_of(model).write(
            model, shape(plan) if shape else plan, file.fileno(), Control(), None
        )
    assert reached == depth, f"{path.name} is complete at depth {reached}"
    return open_table(path, model)


def _options_for(model):
    if hasattr(model, "qubits"):
        return {"library": "linear" if model.linear else "clifford"}
    names = ("objective", "library", "connectivity", "weights")
    return {name: getattr(model, name) for name in names[: 3 + (model.objective == "weighted")]}


def _random_spec(model, length, chance):
    if not hasattr(model, "qubits"):
        if model.objective in ("toffoli", "depth"):
            length *= 2
        return run_gates(chance.choices(model.gates, k=length), model.wires)
    qubits = range(model.qubits)
    if model.linear and model.qubits > 4:
        gates = all_gates(model.qubits, "linear")
        return run_gates(chance.choices(gates, k=length), model.qubits)
    lines = [f"I {qubits[-1]}"]
    for _ in range(length):
        a, b = chance.sample(qubits, 2)
        if not model.linear:
            lines += [f"{chance.choice(['H', 'S', 'SQRT_X'])} {qubit}" for qubit in (a, b)]
        lines.append(f"CX {a} {b}")
    return "\n".join(lines)


def _answers_of(table):
    """A few functions of each cost up to two past the top, and some that cost more."""
    chance, at_most = random.Random(table.path.name), table.depth + 2
    by_cost = {}
    for _ in range(_DRAWS):
        spec = _random_spec(table.model, chance.randint(1, at_most + 2), chance)
        cost, bound = searched(table, spec, at_most)
        alike = by_cost.setdefault(cost, [])
        row = {"spec": spec, "at_most": at_most, "searched": [cost, bound]}
        most = _MOST_AT_THE_TOP if cost == table.depth else _MOST_OF_A_COST
        if len(alike) < most and row not in alike:
            alike.append(row)
    top, options = table.depth, _options_for(table.model)
    assert top in by_cost, f"nothing was drawn from the top of {table.path.name}"
    # More Toffolis would have the tests spend seconds on the CNOTs between them.
    for cost in [top] if options.get("objective") == "toffoli" else [top, top + 1]:
        for row in by_cost.get(cost, [])[:1]:
            row |= {"options": options, "synthesized": synthesized(row["spec"], options)}
    return [row for cost in sorted(by_cost, key=str) for row in by_cost[cost]]


def _freeze(path, release):
    content = bytearray(path.read_bytes())
    if floors := floors_in(content):
        content[floors] = bytes(FLOOR_BYTES)
    (release / f"{path.name}.xz").write_bytes(lzma.compress(content))


def _use_folder(folder):
    folder.mkdir()
    os.environ["REVSYNTH_DATA"] = str(folder)
    return folder


def _record_tables(release, scratch):
    with (release / "answers.jsonl").open("w") as answers:
        for name, shape in _TABLES.items():
            path = _use_folder(scratch / name) / f"{name}.table"
            for row in _answers_of(_write_table(path, shape)):
                print(json.dumps({"table": path.name} | row, separators=",:"), file=answers)
            _freeze(path, release)
            shutil.rmtree(path.parent)


def _record_census(release, scratch):
    folder = _use_folder(scratch / "census")
    run(*_CENSUS, "--sample", 3, "-o", release / "ledger-begun.json")
    shutil.copy(release / "ledger-begun.json", release / "ledger-resumed.json")
    run(*_CENSUS, "--sample", 6, "-o", release / "ledger-resumed.json")
    (release / "ledger-whole.txt").write_text(run(*_CENSUS, "-o", release / "ledger-whole.json"))
    _freeze(next(folder.glob("census-*.table")), release)
    shutil.copy(SHIPPED_LEDGER, release / "ledger-four-wires.json")


def _record_surface(release, scratch):
    build_table(folder=_use_folder(scratch / "surface"), depth=8)
    (release / "surface.txt").write_text("\n".join(surface()) + "\n")
    run("sample", "--count", 10, "-o", release / "histogram-begun.json")
    (release / "histogram-resumed.txt").write_text(run("sample", "--count", 20))


def main():
    release = DATA.resolve() / "released" / revsynth.__version__
    if release.exists():
        sys.exit(f"{release} is there already, and a record is never made again.")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        os.chdir(scratch)  # Or `python -m revsynth` might find a checkout in the working folder.
        (scratch / "record").mkdir()
        for record in (_record_tables, _record_census, _record_surface):
            record(scratch / "record", scratch)
        shutil.copytree(scratch / "record", release)
    print(f"{release} holds the revsynth in {Path(revsynth.__file__).parent}")


if __name__ == "__main__":
    main()
