"""Feeds every reader damaged inputs. Each must end quickly, with a result or an InputError.

    python scripts/fuzz_readers.py [--seconds 180] [--seed 1] [--only TEXT] [FOLDER ...]

The inputs start from the tests' samples and from the small files in the folders given.
The same seed gives the same inputs. Each kind of fault is printed once, and makes the exit code 1.
"""

import argparse
import io
import random
import re
import signal
import sys
import time
import traceback
import warnings
from collections import Counter
from contextlib import suppress
from pathlib import Path

from revsynth import Circuit, InputError, write_circuit
from revsynth.api import parse_request
from revsynth.formats import read_problem, read_spec_lines, read_table_or_circuit

TESTS = Path(__file__).parents[1] / "tests"
CPU_SECONDS = 2.0
LARGEST_SAMPLE = 4000
LARGEST_INPUT = 250_000
LAYOUTS = [
    "sum = a ^ b ^ c  # a remark\ncarry = (a & b) | c and not x[1]",
    "lambda s, p, q: [p if s else ~q, s == (p != q)]",
    "f(a, b) = !a && b",
    "0110" * 8,
    bytes(range(32)).hex(),
    "{'00': '01', '01': '10', '10': '11'}",
    "{(0, 0): (1, 1), (1, 1): (0, 0)}",
    "{'spec': [0, 1, None, 2], 'embed': True}",
    "array([[0.+0.j, 1.+0.j],\n [1.+0.j, 0.+0.j]], dtype=complex64)",
    "[1 0 0 0; 0 0 0 1; 0 1 0 0; 0 0 1 0]",
    "A[1..0] B | Y\n~~~\n00 0 | 0\n01 x | 0\n10 1 | 0\n11 0 | 1",
    "| # | a | b | f |\n|-|-|-|-|\n|0|0|0|0|\n|1|0|1|0|\n|2|1|0|0|\n|3|1|1|1|",
    "x 0 1 2 3\nS(x) 1 2 3 0",
    "a 0 0 1 1\nb 0 1 0 1\nf 0 0 0 1",
    "0 0 -> 0 1\n0 1 -> 1 0\n1 0 -> 1 1\n1 1 -> 0 0",
    "(0 1)(2 3)",
    "0c05060b09000a0d030e0f0804070102",
]
PIECES = [
    *"01x-,;:=|&#'\"\\()[]{}<>.@$^ \t\n\0\x1b²٣İ→⟩\ud800",
    *("->", "/*", "//", "0x", "-1", "16", "1e999", "1.0", "nan", "99999999", "9" * 5000, "T", "F"),
]
_TOKEN = re.compile(r"\w+|\s+|.", re.DOTALL)


class TooSlow(BaseException):
    pass


def samples(folders: list[Path]) -> list[str]:
    sys.path.append(str(TESTS / "support"))
    from format_samples import SAMPLES

    paths = sorted(path for folder in folders for path in folder.rglob("*") if path.is_file())
    small = [path for path in paths if path.stat().st_size <= LARGEST_SAMPLE]
    return [*LAYOUTS, *SAMPLES.values(), *(path.read_text(errors="replace") for path in small)]


def mutated(rng: random.Random, texts: list[str]) -> str:
    text = rng.choice(texts)
    for _ in range(rng.choice((1, 1, 2, 3, 6))):
        splitters = (list, _TOKEN.findall, lambda whole: whole.splitlines(keepends=True))
        split = rng.choice(splitters)
        parts = split(text) or [""]
        start = rng.randrange(len(parts))
        span = slice(start, start + rng.choice((0, 1, 1, 1, 2, 4)))
        edits = [[], [rng.choice(PIECES)], [rng.choice(parts)], parts[span] * 2, parts[span][::-1]]
        edits.append([rng.choice(split(rng.choice(texts)) or [""])])
        # Long runs find the patterns and loops that are worse than linear.
        is_long = rng.random() < 0.01
        run = "".join(parts[span])[:100] or rng.choice(PIECES)[:100]
        parts[span] = (
            [run * (rng.choice((2000, 200_000)) // len(run))] if is_long else rng.choice(edits)
        )
        text = "".join(parts)[:LARGEST_INPUT]
    return text


def read(text: str, rng: random.Random) -> None:
    data = text.encode(rng.choice(("utf-8", "utf-16")), "replace")
    if rng.random() < 0.1:
        for line in read_spec_lines(io.BytesIO(data[:5000]), lambda _: None):
            with suppress(InputError):
                line.read()
        return
    spec, options = parse_request(rng.choice((text, data)), {})
    bit_order, embed = rng.choice((options.bit_order, "msb")), rng.random() < 0.5
    problem = read_table_or_circuit(spec, bit_order, embed=embed, oracle=rng.random() < 0.3)
    if not all(remark.isprintable() for remark in problem.remarks):
        raise AssertionError("a remark is not plain text")
    if isinstance(problem, Circuit) and len(problem.operations) < 1000:
        write_circuit(problem, problem.source_format or "text")
    read_problem(problem)


def fault_in(text: str, rng: random.Random) -> str:
    """The outcome, with the place of any fault."""
    signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS)
    try:
        read(text, rng)
    except InputError as error:
        return "refused" if str(error).isprintable() else f"fault: unprintable {str(error)[:30]!r}"
    except (Exception, TooSlow) as error:
        frames = traceback.extract_tb(error.__traceback__)
        frame = [frame for frame in frames if "revsynth" in frame.filename or frame is frames[0]][
            -1
        ]
        return f"fault: {type(error).__name__} at {Path(frame.filename).name}:{frame.lineno}"
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return "read"


def give_up(*_: object) -> None:
    raise TooSlow


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path)
    parser.add_argument("--seconds", type=float, default=180, help="CPU time to spend")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="start from the samples that hold this text")
    arguments = parser.parse_args()
    texts = samples([TESTS / "data/cases", *arguments.folders])
    texts = [text for text in texts if arguments.only in text]
    signal.signal(signal.SIGVTALRM, give_up)
    warnings.simplefilter("error")
    outcomes: Counter[str] = Counter()
    while time.process_time() < arguments.seconds:
        rng = random.Random(f"{arguments.seed} {outcomes.total()}")
        text = mutated(rng, texts)
        outcome = fault_in(text, rng)
        if outcome.startswith("fault") and outcome not in outcomes:
            short = re.sub(r"(?s)(.{1,100}?)\1{20,}", r"«\1»...", text[:3000])
            print(f"{outcome}, on input {outcomes.total()} of {len(text):,} signs: {short[:400]!a}")
        outcomes[outcome] += 1
    print(dict(outcomes))
    sys.exit(any(outcome.startswith("fault") for outcome in outcomes))


if __name__ == "__main__":
    main()
