"""The commands other than `serve` and `optimize`, as a user runs them."""

import json
import socket
from collections import Counter

import pytest
from command_line import run
from reference import replay, run_gates, values_of, vectors

import revsynth
from revsynth.algebra import to_hex, unpack
from revsynth.studies.sampling import random_functions
from revsynth.studies.size_distribution import ALL_FUNCTIONS, distribution
from revsynth.tables.building import build_table

pytestmark = pytest.mark.usefixtures("data_folder")


def test_synth_draws_and_reports():
    shown = run("synth", "rd32")
    assert "⊕" in shown and "Proven optimal in gates" in shown
    reply = json.loads(run("synth", *values_of("07694BAD8FE1C325"), "--json", "--format", "tfc"))
    assert reply == revsynth.synthesize("rd32", formats=["tfc"]).to_dict()
    assert run("synth", "-", "--format", "qasm3", stdin=b"[0, 3, 2, 1]").startswith("OPENQASM 3")
    assert "Not proven optimal" in run("synth", "4b15g_1", "--timeout", "1e-9")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["synth", "0,1,1,3"], "1 appears at positions 1 and 2, and 2 is missing"),
        (["synth", "missing.real"], "cannot read missing.real"),
        (["synth", "rd32", "--weights", "1,x"], "four whole numbers"),
        (["synth", "rd32", "--connectivity", "0-1,1-1"], "joins wire 1 to itself"),
        (["build", "--connectivity", "0-1,2-3"], "does not connect wire 0 to wires 2, 3"),
        (["build", "--depth", "0"], "depth must be from 1"),
        (["sample", "--size", "1", "--count", "33"], "is only 32"),
    ],
)
def test_mistakes_get_one_plain_line(words, cause):
    assert cause in run(*words, code=2)


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_sizes_reads_files_however_saved(tmp_path, encoding, newline):
    rows = vectors("random.tsv")[:5]
    lines = ["Fünf S-boxes", "", *(f" {row['spec']} # note" for row in rows), "[1, 0]", "hwb4"]
    (tmp_path / "specs").write_bytes(newline.join(lines).encode(encoding))
    expected = [f"{row['spec']}\t{row['size']}" for row in rows] + ["[1, 0]\t1", "hwb4\t11"]
    assert run("sizes", tmp_path / "specs").splitlines() == expected


def test_a_spreadsheet_error_is_no_comment_and_a_code_fence_no_spec():
    shown = run("sizes", "-", stdin=b"```csv\n1,0\n#N/A,0\n1,0.5\n```\n", code=2)
    assert shown.startswith("1,0\t1\n#N/A,0\terror\n1,0.5\terror\nrevsynth: line 3: ")
    assert "revsynth: line 4: '0.5' is not" in shown


def test_a_mistyped_first_name_is_no_title():
    shown = run("sizes", "-", stdin=b"PRESNT\nGIFT\n", code=2)
    assert shown.startswith("PRESNT\terror\nGIFT\t10\n") and "did you mean PRESENT?" in shown
    assert "no line holds a spec" in run("sizes", "-", stdin=b"nonsense\n", code=2)


def test_sizes_reads_a_test_set():
    rows = run("sample", "--size", 5, "--count", 3)
    expected = [row.rpartition("\t")[0] for row in rows.splitlines()]
    assert run("sizes", "-", stdin=rows.encode()).splitlines() == expected


def test_stats_says_when_sizes_are_missing():
    assert "beyond the table" in run("stats", "--library", "nct")
    assert "beyond the table" not in run("stats", "--library", "linear")


def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "--port" in run("serve", "--port", taken.getsockname()[1], code=1)


def test_a_bad_line_spoils_no_other():
    shown = run("sizes", "-", stdin=b"0023456789ABCDEF\nrd32\nnonsense\n", code=2)
    assert shown.startswith("0023456789ABCDEF\terror\nrd32\t4\nnonsense\terror\n")
    assert "line 1: the spec is not a permutation: 0 appears" in shown and "line 3:" in shown
    assert "longer than the limit" in run("sizes", "-", stdin=b"1" * 10**6, code=2)


@pytest.mark.slow
def test_build_and_verify(tmp_path, monkeypatch):
    monkeypatch.setenv("REVSYNTH_DATA", str(tmp_path))
    assert "Run `revsynth build`" in run("verify", code=1)
    assert "depth 9" in run("build", "--weights", "2,4,6,10", "--depth", "9", "--threads", "1")
    path = build_table(depth=3)
    assert run("verify").count(": ok") == 2
    path.write_bytes(path.read_bytes()[:-1] + b"?")
    assert f"{path} is damaged" in run("verify", code=1)
    run("build", "--depth", "3", "--keep-existing")
    assert run("verify").count(": ok") == 2


def test_counted_distributions(store):
    def counts(**options):
        reply = distribution(store, **options)
        assert {row["source"] for row in reply["rows"]} == {"counted"}
        return reply["total"], [row["functions"] for row in reply["rows"]]

    assert counts(wires=3) == (40320, [1, 12, 102, 625, 2780, 8921, 17049, 10253, 577])
    linear = [1, 16, 162, 1206, 6589, 26182, 72062, 118424, 84225, 13555, 138]
    assert counts(library="linear") == (322560, linear)


def test_the_whole_distribution_names_its_sources():
    reply = json.loads(run("stats", "--json"))
    rows = reply["rows"]
    assert [row["source"] for row in rows] == ["counted"] * 12 + ["estimated"] * 3 + ["published"]
    assert sum(row["functions"] for row in rows) == pytest.approx(ALL_FUNCTIONS, rel=1e-5)
    assert reply["total"] == ALL_FUNCTIONS and "census --to 15" in reply["sample"]["command"]
    assert rows[9]["functions"] == 105_984_823_653
    assert 0 < rows[14]["margin"] < 0.01 * rows[14]["functions"]
    assert "17,049" in run("stats", "--wires", "3")


def test_a_seed_always_means_the_same_functions():
    state, outputs = 7, []
    for _ in range(48):
        state = (state + 0x9E3779B97F4A7C15) % 2**64
        z = (state ^ state >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        outputs.append(z ^ z >> 31)
    third = sorted(range(16), key=outputs[32:].__getitem__)
    assert list(unpack(int(random_functions(7, 2, 1)[0]))) == third


@pytest.mark.slow
def test_a_sample_resumes(tmp_path):
    kept = tmp_path / "histogram.json"
    run("sample", "--count", 30, "--seed", 5, "-o", kept)
    run("sample", "--count", 70, "--seed", 5, "-o", kept)
    sizes = [revsynth.synthesize(to_hex(f)).size for f in random_functions(5, 0, 70).tolist()]
    assert json.loads(kept.read_text())["sizes"] == Counter(map(str, sizes))
    assert "seed 5" in run("sample", "--count", 90, "-o", kept, code=2)
    kept.write_text("my notes")
    assert "left as it is" in run("sample", "-o", kept, code=2)
    assert kept.read_text() == "my notes"


@pytest.mark.parametrize(("size", "count"), [(0, 1), (1, 32), (9, 5), (12, 5), (15, 1)])
@pytest.mark.slow
def test_a_test_set_of_one_size(size, count):
    lines = run("sample", "--size", size, "--count", count, "--json").splitlines()
    replies = [json.loads(line) for line in lines]
    assert len({tuple(reply["spec"]) for reply in replies}) == count
    assert all(r["size"] == size and r["optimal"] and replay(r) == r["spec"] for r in replies)


@pytest.mark.slow
def test_hardest_reports_true_sizes():
    report = json.loads(run("hardest", "--timeout", 3, "--json"))
    result = revsynth.synthesize(report["specs"][0])
    assert result.size == report["size"] >= 13
    assert run_gates(result.gates) == values_of(report["specs"][0])
