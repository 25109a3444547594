"""Time the reference and the grader against other tools, and print the results as Markdown.

The exit status is 1 if two sides disagree or one fails to run. A missed target is only reported.
"""

import argparse
import importlib
import pkgutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks import cases
from benchmarks.harness import Case, Script, table
from benchmarks.harness.environments import ROOT, one_thread
from benchmarks.harness.measure import measure

GRADING = Script("grading", "benchmarks.grading", one_thread=False)


def find_cases() -> list[tuple[str, Case | Script]]:
    """Every case, with the module that lists it."""
    modules = [each.name for each in pkgutil.iter_modules(cases.__path__, f"{cases.__name__}.")]
    found = [(name, case) for name in modules for case in importlib.import_module(name).CASES]
    return [*found, (__name__, GRADING)]


def parse(argv: list[str] | None, names: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "python -m benchmarks", description=__doc__, epilog=f"The cases: {', '.join(names)}."
    )
    starts: dict[str, Any] = {"nargs": "*", "default": [], "metavar": "NAME"}
    parser.add_argument("--data", type=Path, help="the folder of public data files")
    parser.add_argument("--only", **starts, help="run the cases whose names start like this")
    parser.add_argument("--skip", **starts, help="leave out the cases whose names start like this")
    parser.add_argument("--repeats", type=int, default=7, help="at least 5; the default is 7")
    arguments = parser.parse_args(argv)
    for start in arguments.only + arguments.skip:
        if not any(name.startswith(start) for name in names):
            parser.error(f"No case is called {start}. Choose from {', '.join(names)}.")
    if arguments.data and not arguments.data.is_dir():
        parser.error(f"There is no folder {arguments.data}.")
    if arguments.repeats < 5:
        parser.error("--repeats must be at least 5, or the checks of the answers have no power.")
    return arguments


def compare(chosen: list[tuple[str, Case]], data: Path, repeats: int) -> list[str]:
    """Print the table, and return what went wrong."""
    print(table.HEADER, flush=True)
    results, failures = [], []
    for module, case in chosen:
        try:
            results.append(measure(module, case, data, repeats, np.random.default_rng()))
        except (ChildProcessError, subprocess.CalledProcessError) as error:
            failures.append(f"{case.name}: {error}")
            continue
        print(table.row(results[-1]), flush=True)
        failures += [f"{case.name}: {complaint}" for complaint in results[-1].disagreements]
    print(f"\n{table.setting(results, repeats)}\n", flush=True)
    return failures


def run_script(script: Script, data: Path) -> list[str]:
    command = [sys.executable, "-m", script.module, *([str(data)] if script.needs else [])]
    done = subprocess.run(command, cwd=ROOT, env=one_thread() if script.one_thread else None)
    print(flush=True)
    return [f"{script.name}: exit status {done.returncode}"] if done.returncode else []


def main(argv: list[str] | None = None) -> int:
    found = find_cases()
    arguments = parse(argv, [case.name for _, case in found])
    only, skip = tuple(arguments.only or [""]), tuple(arguments.skip)
    data = (arguments.data or ROOT).resolve()
    chosen, failures = [], []
    for module, case in found:
        if not case.name.startswith(only) or case.name.startswith(skip):
            continue
        if missing := [n for n in case.needs if not (arguments.data and (data / n).exists())]:
            reason = f"it needs {missing[0]} in the folder named by DATA; see docs/benchmarks.md"
            print(f"Skipped {case.name}: {reason}.", file=sys.stderr)
        else:
            chosen.append((module, case))
    if timed := [(module, case) for module, case in chosen if isinstance(case, Case)]:
        failures += compare(timed, data, arguments.repeats)
    for _, case in chosen:
        if isinstance(case, Script):
            failures += run_script(case, data)
    for failure in failures:
        print(f"Failed {failure}", file=sys.stderr)
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
