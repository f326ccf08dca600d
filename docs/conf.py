"""Sphinx's settings. `make docs` builds the site from the root, with the README as its front."""

import json
import re
import shutil
from pathlib import Path

import typer
from sphinx.application import Sphinx
from typer.testing import CliRunner

import revsynth
from revsynth.cli.app import app as command_line
from revsynth.options import CliffordOptions, OptimizeOptions, SynthesisOptions

project = "revsynth"
release = revsynth.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]
root_doc = "README"
include_patterns = ["*.md", "docs/*.md"]
exclude_patterns = [".*", "build"]
myst_heading_anchors = 4
smartquotes = False  # It would turn the -- of a flag into a dash.

default_role = "code"  # Docstrings quote names in single backticks.
autodoc_default_options = {"members": True, "undoc-members": True}
autodoc_member_order = "groupwise"
python_use_unqualified_type_names = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"revsynth {release}"
html_show_copyright = False
html_copy_source = False


def _navigation(readme: str) -> str:
    """The sidebar follows the README's table of pages, where a bold cell starts a group."""
    parts = re.split(r"^\| \*\*(.+?)\*\*", readme.partition("## Manual")[2], flags=re.MULTILINE)
    trees = []
    for caption, rows in zip(parts[1::2], parts[2::2], strict=True):
        pages = re.findall(r"\]\((\S+)\.md\)", rows)
        trees += ["```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```"]
    return "\n".join(trees)


def _options() -> str:
    lines = []
    for function, task in (
        ("synthesize", SynthesisOptions),
        ("optimize", OptimizeOptions),
        ("synthesize_clifford", CliffordOptions),
    ):
        lines += [f"\n### {function}\n", "| Option | Values | Default | Meaning |", "|-|-|-|-|"]
        for name, option in task.declared().items():
            schema = option.kind.schema
            kinds = [schema["type"]] if "type" in schema else str(option.kind.metavar).split("|")
            values = ", ".join(schema.get("items", schema).get("enum", kinds))
            default = "" if option.default in (None, ()) else f"`{json.dumps(option.default)}`"
            lines.append(f"| `{name}` | {values} | {default} | {option.help} |")
    return "\n".join(lines)


def _commands() -> str:
    sections = []
    for name in typer.main.get_group(command_line).commands:
        shown = CliRunner().invoke(command_line, [name, "--help"], prog_name="revsynth")
        sections.append(f"### revsynth {name}\n\n```text\n{shown.output}```")
    return "\n\n".join(sections)


def _fill_in(app: Sphinx, page: str, source: list[str]) -> None:
    if page == root_doc:
        source[0] += "\n" + _navigation(source[0])
    elif page == "docs/reference":
        source[0] = source[0].replace("<!-- options -->", _options())
        source[0] = source[0].replace("<!-- commands -->", _commands())


def _list_fields(
    app: Sphinx, kind: str, name: str, documented: object, options: object, lines: list[str]
) -> None:
    """A docstring's lines of `field: meaning` become a list."""
    in_list = False
    for at, line in enumerate(lines):
        field = re.match(r"([a-z_]+(?:, [a-z_]+)*): (.*)", line)
        if field and (in_list or not lines[at - 1]):
            lines[at], in_list = f"- `{field[1]}`: {field[2]}", True
        elif in_list := in_list and bool(line):
            lines[at] = "  " + line.lstrip()


def _hide_constructor(
    app: Sphinx, kind: str, name: str, documented: object, *signature: object
) -> tuple[str, None] | None:
    """Users get results, and never make one."""
    return ("", None) if hasattr(documented, "to_dict") else None


def _add_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, "README.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.connect("source-read", _fill_in)
    app.connect("autodoc-process-docstring", _list_fields)
    app.connect("autodoc-process-signature", _hide_constructor)
    app.connect("build-finished", _add_index)
