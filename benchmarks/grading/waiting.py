"""The rows on what one person waits for: a check, and the start of a command."""

import json
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from benchmarks.grading.commands import SCRIPTS, environment
from benchmarks.grading.submissions import code_cells
from benchmarks.grading.tables import figure, heading, outcome, row, spread

MEDIAN_SECONDS, WORST_SECONDS, TIMES_NUMPY = 0.5, 3, 2
STARTS = 15


def checks(assignments: Sequence[str]) -> None:
    heading(
        "A student's check with its figure, in CPU seconds on one thread. Each is the first of its "
        "exercise in a new process that has run the notebook so far.",
        *("Check", "Exercises", "Median (quartiles)", "Slowest", "Target", "Verdict"),
    )
    for kind, title in (
        ("passing", "The worked solution passes"),
        ("failing", "A known mistake fails, and is diagnosed"),
    ):
        seconds: dict[str, float] = {}
        for name in assignments:
            command = [sys.executable, "-m", "benchmarks.grading.kernel", kind]
            seconds |= json.loads(_run(command, json.dumps(code_cells(name))))
        low, median, high = np.quantile(list(seconds.values()), [0.25, 0.5, 0.75])
        slowest = sorted(seconds, key=seconds.__getitem__, reverse=True)
        over = [name for name in slowest if seconds[name] > WORST_SECONDS]
        row(
            title,
            str(len(seconds)),
            f"{figure(median)} s ({figure(low)}–{figure(high)})",
            ", ".join(f"`{name}` {figure(seconds[name])} s" for name in over or slowest[:1]),
            f"{MEDIAN_SECONDS} s; {WORST_SECONDS} s",
            f"{outcome(median <= MEDIAN_SECONDS)}; {outcome(not over)}",
        )


def start_up() -> None:
    commands = {
        "import numpy": [sys.executable, "-c", "import numpy"],
        "mccourse --help": [str(SCRIPTS / "mccourse"), "--help"],
        "import course": [sys.executable, "-c", "import course"],
    }
    # The first round fills the caches, and is dropped.
    rounds = [[_seconds(each) for each in commands.values()] for _ in range(STARTS + 1)]
    numpy, *ours = np.array(rounds[1:]).T
    heading(
        f"Start-up by the clock: the median and range of {STARTS} new processes, taken in turn. "
        f"`import numpy` takes {spread(1000 * numpy, 'ms')}.",
        *("Command", "Time", "As a multiple of numpy's", "Target", "Verdict"),
    )
    for title, seconds in zip(list(commands)[1:], ours, strict=True):
        ratios = seconds / numpy
        target = f"{TIMES_NUMPY} ×", outcome(np.median(ratios) <= TIMES_NUMPY)
        row(f"`{title}`", spread(1000 * seconds, "ms"), spread(ratios, "×"), *target)


def _seconds(command: list[str]) -> float:
    start = time.perf_counter()
    _run(command)
    return time.perf_counter() - start


def _run(command: list[str], given: str = "") -> str:
    root = Path(__file__).parents[2]
    return subprocess.check_output(command, input=given, text=True, cwd=root, env=environment())
