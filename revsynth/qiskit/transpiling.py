"""`transpile`: lowers a circuit, has Qiskit route it in several ways, and finishes the best."""

import copy
import inspect
import warnings
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from typing import Any

import qiskit
from qiskit.converters import dag_to_circuit
from qiskit.transpiler import (
    PassManager,
    Target,
    TransformationPass,
    TranspilerError,
    generate_preset_pass_manager,
)

from ..engine import Control
from ..errors import InputError
from ..lowering.cx_count.rotation_windows import winner_of_heats
from ..options import SearchOptions
from .compiling import Compiling, is_better, is_left_to_qiskit, keeps_parameters, stage_named
from .control_flow import two_qubit_gates
from .lowering import lowered_for_qiskit
from .opening import Opener
from .optimization_stage import Finishing, RotationWindows, control_for
from .threads import within_allowed_threads
from .windows import Draft, Freedom

_MOST_ROUTES = 16
_ROUTES_WORK = 8_000  # In two-qubit gates of all routes together.
_UNROUTED_SHARE = 0.3  # Of the usual work, for the windows before routing.
_EARLY_EXIT = (
    "revsynth leaves a circuit with break or continue to Qiskit, whose router may not undo its "
    "swaps before such an exit; check the result"
)
_OF_TRANSPILE_ALONE = ("circuits", "callback", "output_name", "num_processes")


def transpile(circuits: Any, *arguments: Any, effort: float | None = None, **named: Any) -> Any:
    """`qiskit.transpile`, with its arguments, and with all that revsynth can do.

    `optimization_level` is 3 by default. The result never has more two-qubit gates than Qiskit's
    own at that level and seed. `effort` is so many times the usual work.

    >>> from qiskit import QuantumCircuit
    >>> from revsynth.qiskit import transpile
    >>> circuit = QuantumCircuit(3)
    >>> _ = circuit.ccx(0, 1, 2)
    >>> line = [[0, 1], [1, 0], [1, 2], [2, 1]]
    >>> transpile(circuit, basis_gates=["u", "cx"], coupling_map=line).count_ops()["cx"]
    7
    """
    effort = SearchOptions.parse({"effort": effort}).effort or 1
    given = inspect.signature(qiskit.transpile).bind(circuits, *arguments, **named).arguments
    if given.get("optimization_level") is None:
        given["optimization_level"] = 3
    for method in ("init_method", "optimization_method"):
        if given.get(method) == "revsynth":
            given[method] = None
    theirs = qiskit.transpile(**{**given, "callback": None})
    if isinstance(theirs, list) and not theirs:
        return theirs
    if (manager := _pass_manager(given, effort)) is None:
        return qiskit.transpile(**given) if given.get("callback") else theirs
    running = {name: given.get(name) for name in ("callback", "num_processes")}
    ours = manager.run(circuits, **running)
    return list(map(_better, theirs, ours)) if isinstance(theirs, list) else _better(theirs, ours)


def _better(theirs: Any, ours: Any) -> Any:
    ours.name = theirs.name
    return ours if is_better(ours, theirs) else theirs


def _pass_manager(given: dict[str, Any], effort: float) -> Any:
    """Qiskit's own, with one pass of ours for all but scheduling. None if we can do nothing."""
    settings = {name: value for name, value in given.items() if name not in _OF_TRANSPILE_ALONE}
    if not settings.pop("ignore_backend_supplied_default_methods", False):
        for stage in ("scheduling", "translation"):
            supplied = getattr(settings.get("backend"), f"get_{stage}_stage_plugin", None)
            if supplied and settings.get(f"{stage}_method") is None:
                settings[f"{stage}_method"] = supplied()
    if isinstance(settings.get("backend"), Target):
        settings["target"] = settings.pop("backend")
    manager = generate_preset_pass_manager(**settings | {"optimization_method": "revsynth"})
    # Qiskit shows the settled configuration only to the plugins of its stages.
    passes = manager.optimization.to_flow_controller().tasks if manager.optimization else ()
    if not passes or not isinstance(stage := passes[0], RotationWindows):
        return None
    manager.init = PassManager(
        [_BestRoute(stage.config, stage.level, effort, given.get("optimization_method"))]
    )
    manager.layout = manager.routing = manager.translation = manager.optimization = None
    return manager


class _BestRoute(TransformationPass):  # type: ignore[misc]
    def __init__(self, config: Any, level: int, effort: float, method: str | None) -> None:
        super().__init__()
        self._config, self._level, self._effort, self._method = config, level, effort, method

    @within_allowed_threads()
    def run(self, dag: Any) -> Any:
        given = Compiling(dag_to_circuit(dag), self.property_set)
        if is_left_to_qiskit(given.circuit, self._config):
            warnings.warn(_EARLY_EXIT, stacklevel=1)
        else:
            # We may be past one of our limits, or the target may not take our gates.
            with suppress(InputError, TranspilerError):
                return self._best(given).handed_to(self.property_set)
        routed = self._routed(given.after(self._stage("init")), self._config.seed_transpiler)
        ending = (
            self._stage("translation"),
            stage_named("optimization", self._method, self._config, self._level),
        )
        return routed.after(*ending).handed_to(self.property_set)

    def _best(self, given: Compiling) -> Compiling:
        control = control_for(self._config, self._effort)
        finishing = Finishing(self._config, self._level, control, self._method)
        routed, draft = winner_of_heats(
            [(each, finishing.draft_of(each)) for each in self._routes(given, control)],
            lambda entrant, share: (entrant[0], entrant[1].improved(share)),
            lambda entrant: entrant[1].cost(),
            control,
        )
        return finishing.finished(routed, draft.improved(control))

    def _stage(self, stage: str, config: Any = None) -> Any:
        config = config or self._config
        return stage_named(stage, getattr(config, f"{stage}_method"), config, self._level)

    def _routed(self, unrouted: Compiling, seed: int | None) -> Compiling:
        config = copy.copy(self._config)
        if not (config.coupling_map or config.initial_layout):
            return unrouted
        config.seed_transpiler = seed
        return unrouted.after(self._stage("layout", config), self._stage("routing", config))

    def _routes(self, given: Compiling, control: Control) -> Iterator[Compiling]:
        """Each form once, and then the forms in turn with other seeds while there is work."""
        plain = given.after(init := self._stage("init"))
        forms = [
            plain if each is given else each.after(init) for each in self._forms(given, control)
        ]
        forms = [each for each in forms if keeps_parameters(each.circuit, plain.circuit)]
        most = control.work(_MOST_ROUTES) if self._config.coupling_map else 0
        work = control.work(_ROUTES_WORK)
        for at in count():
            if at >= len(forms) and (at >= most or work <= 0):
                return
            form, seed = forms[at % len(forms)], (control.seed + at // len(forms)) % 2**32
            try:
                routed = self._routed(form, seed)
            except TranspilerError:
                if form is plain:
                    raise
                continue  # Its CX join other pairs, with no router or no path for them.
            work -= two_qubit_gates(routed.circuit) + 2 * routed.circuit.count_ops().get("swap", 0)
            yield routed

    def _forms(self, given: Compiling, control: Control) -> Iterator[Compiling]:
        """Fewer CX before routing are not always fewer after it, so there are several."""
        found = lowered_for_qiskit(given.circuit, self._config, control)
        if found is None:
            yield given
            return
        yield (lowered := given.replaced_by(found))
        yield given
        if not self._config.coupling_map:
            return
        opener, share = Opener(self._config, control), control.share(1, of_work=_UNROUTED_SHARE)
        for freedom in (Freedom(), Freedom(pairs=True)):
            draft = Draft.of(found.circuit, opener, freedom)
            yield lowered.replaced_by(draft.improved(share).finished(share))
