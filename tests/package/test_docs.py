"""The examples in every page run, and give what they show. CONTRIBUTING.md has the rules."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from live_server import Server
from markdown_it import MarkdownIt
from nbclient import NotebookClient

import revsynth
import revsynth.qiskit

ROOT = Path(__file__).parents[2]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*.md")])
SHELL_SETUP = Path(__file__).with_name("docs_shell.sh").read_text()
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def _tokens(page):
    return MarkdownIt().parse(page.read_text(encoding="utf-8"))


def _blocks(page, *languages):
    return [token for token in _tokens(page) if token.type == "fence" and token.info in languages]


def _pages_with(*languages):
    pages = [page for page in PAGES if _blocks(page, *languages)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: str(page.relative_to(ROOT)))


@pytest.fixture
def clone(tmp_path, monkeypatch, data_folder):
    """The working folder: what examples use of a clone, where they may leave their files."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / ".venv").symlink_to(sys.prefix)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.delenv("COLUMNS", raising=False)


@pytest.fixture(scope="module")
def shell(data_folder):
    """Runs a script, with a service of our own in place of the one at 127.0.0.1:8000."""
    with Server(data_folder) as server:
        server.wait_until_ready()
        address = f"127.0.0.1:{server.port}"
        yield lambda script: subprocess.run(
            ["bash", "-c", SHELL_SETUP + script.replace("127.0.0.1:8000", address)],
            env=os.environ | {"PROJECT": str(ROOT), "SERVICE": address, "PYTHONUNBUFFERED": "1"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=300,
        )


@pytest.mark.slow
@_pages_with("sh", "bash", "console")
def test_commands(page, clone, shell):
    for block in _blocks(page, "sh", "bash", "console"):
        if block.info != "console":
            done = shell(block.content)
            assert done.returncode == 0, block.content + done.stdout
            continue
        before, *steps = re.split(r"^\$ ((?:.*\\\n)*.*)\n", block.content, flags=re.MULTILINE)
        assert not before, "a console block starts with `$ `"
        for command, shown in zip(steps[::2], steps[1::2], strict=True):
            done = shell(command)
            assert done.returncode == 0, command + done.stdout
            printed = done.stdout
            assert doctest.OutputChecker().check_output(shown, printed, LOOSELY), printed


@_pages_with("python")
def test_python(page, clone):
    names = {}
    for block in _blocks(page, "python"):
        line = block.map[0] + 1
        if block.content.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(block.content, {}, "", str(page), line)
            test.globs = names
            assert (
                not doctest.DocTestRunner(optionflags=LOOSELY).run(test, clear_globs=False).failed
            )
        else:
            exec(compile("\n" * line + block.content, page, "exec"), names)


def test_the_examples_in_public_docstrings(clone):
    runner = doctest.DocTestRunner(optionflags=LOOSELY)
    for module in (revsynth, revsynth.qiskit):
        names = {name: getattr(module, name) for name in module.__all__}
        for name, value in names.items():
            for test in doctest.DocTestFinder().find(value, name, globs=names):
                runner.run(test)
    assert runner.tries and not runner.failures


def test_the_notebook_gives_the_values_that_it_shows(clone):
    def values(notebook):
        outputs = (output for cell in notebook.cells for output in cell.get("outputs", ()))
        # Where several circuits are optimal, the one drawn may differ.
        return [
            output.data["text/plain"]
            for output in outputs
            if output.output_type == "execute_result" and "image/svg+xml" not in output.data
        ]

    notebook = nbformat.read("examples/getting-started.ipynb", as_version=4)
    shown = values(notebook)
    NotebookClient(notebook, resources={"metadata": {"path": "examples"}}).execute()
    assert shown and values(notebook) == shown
