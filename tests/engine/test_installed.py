"""The package, installed away from the checkout, does its main job."""

import json
import os
import site
import subprocess
import sys
from pathlib import Path

import pytest
from reference import replay, values_of

ROOT = Path(__file__).parents[2]

USE = """
import json, pathlib, sys
import revsynth, revsynth.service.app
from revsynth.stats import distribution
from revsynth.store import default_store
home = pathlib.Path(sys.argv[1])
assert home in pathlib.Path(revsynth.__file__).parents
assert home in pathlib.Path(revsynth.service.app.__file__).parents
assert len(distribution(default_store())["rows"]) == 16
print(json.dumps(revsynth.synthesize("4_49", formats=["qasm2"]).to_dict()))
"""


def _run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def _wheel_from_sdist(tmp_path):
    clone = tmp_path / "clone"
    _run("git", "clone", ROOT, clone)
    _run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", clone)
    (wheel,) = (tmp_path / "dist").glob("*-abi3-*.whl")
    return str(wheel)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="installs the last commit")
@pytest.mark.parametrize("source", [_wheel_from_sdist, lambda _: f"git+{ROOT.as_uri()}"])
def test_installed(source, tmp_path, data_folder):
    target = tmp_path / "installed"
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation"]
    _run(*pip, "--no-index", "--target", target, source(tmp_path))
    names = {path.name.partition("-")[0] for path in target.iterdir()}
    assert names == {"revsynth", "bin"}
    tracked = _run("git", "ls-tree", "-r", "--name-only", "HEAD", "revsynth", "service", cwd=ROOT)
    for name in tracked.split():
        assert (target / name.replace("service/", "revsynth/service/", 1)).exists()

    # -S skips the .pth files, through which the editable checkout would be found.
    paths = os.pathsep.join([str(target), *site.getsitepackages()])
    apart = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": paths}}
    reply = json.loads(_run(sys.executable, "-S", "-c", USE, target, **apart))
    assert reply["size"] == 12 and replay(reply) == values_of("F1C356870AD924EB")
    shown = _run(sys.executable, "-S", target / "bin/revsynth", "synth", "rd32", **apart)
    assert "Proven optimal" in shown
