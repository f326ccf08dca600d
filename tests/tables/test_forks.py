"""A child answers, whatever another thread of its parent held when it was forked."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from filelock import FileLock

from revsynth.engine import Control, GateModel
from revsynth.errors import Cancelled
from revsynth.tables import TableStore

NATIVE = Path(__file__).parents[2] / "native"

# The thread stays where `hold` is called until the fork begins.
PROGRAM = """
import os, signal, sys, threading, time
import revsynth
from revsynth.engine import models
from revsynth.tables import building

inside, forking, parent = threading.Event(), threading.Event(), os.getpid()
os.register_at_fork(before=forking.set)

def hold():
    if os.getpid() == parent and not inside.is_set():
        inside.set()
        forking.wait()
        time.sleep(0.05)

def held(function):
    return lambda *arguments: hold() or function(*arguments)

{setup}

def ask():
    return revsynth.synthesize([0, 1, 3, 2], basis="cx").size

thread = threading.Thread(target=ask)
thread.start()
inside.wait()
if not (child := os.fork()):
    signal.alarm(60)
    os._exit(ask() - 1)
thread.join()
sys.exit(os.waitpid(child, 0)[1])
"""
HELD = {
    "build": "building.publish = held(building.publish)",
    "import": """
from importlib.machinery import SourceFileLoader as Loader
load = Loader.exec_module
def load_slowly(loader, module):
    if module.__name__ == "revsynth.lowering.pipeline":
        hold()
        import logging; logging.getLogger("taken by a hook of logging's")
    load(loader, module)
Loader.exec_module = load_slowly
""",
    "cached property": "models.GateModel.steps.func = held(models.GateModel.steps.func)",
}


@pytest.mark.parametrize("setup", HELD.values(), ids=HELD)
def test_a_fork_during_first_use(tmp_path, setup):
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM.format(setup=setup)],
        env={**os.environ, "REVSYNTH_DATA": str(tmp_path)},
        capture_output=True,
        timeout=120,
    )
    assert (done.returncode, b"Traceback" in done.stderr) == (0, False), done.stderr


def test_a_child_may_use_the_cores_that_its_parents_searches_took(tmp_path):
    (tmp_path / "main.c").write_text("""
        #include <sys/wait.h>
        #include <unistd.h>
        #include "run/control.h"
        int main(void) {
          int status;
          rs_count_searchers(3);
          if (!fork()) return !rs_may_stay(2, 1);
          return wait(&status) < 0 || status || rs_may_stay(2, 1);
        }""")
    sources = [tmp_path / "main.c", NATIVE / "run/sharing.c", NATIVE / "run/control.c"]
    subprocess.run(["cc", "-pthread", f"-I{NATIVE}", *sources, "-o", tmp_path / "a"], check=True)
    assert subprocess.run([tmp_path / "a"]).returncode == 0


def test_waiting_for_another_builder_can_be_cancelled(tmp_path):
    model, control = GateModel(wires=2), Control()
    with FileLock(tmp_path / f".{model.name}.lock"), pytest.raises(Cancelled):
        threading.Timer(0.05, control.cancel).start()
        TableStore(tmp_path).get(model, control)
    assert TableStore(tmp_path).get(model).complete
