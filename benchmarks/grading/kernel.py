"""Times the checks among the cells on standard input, in a process as fresh as a new kernel."""

import json
import sys
import time
from typing import Any

from autograder import EXERCISES, grade
from autograder.report import report_bundle


def time_checks(cells: list[tuple[str, str]], should_pass: bool) -> dict[str, float]:
    """A failing check is of the exercise's first known mistake."""
    seconds: dict[str, float] = {}
    scope: dict[str, Any] = {"__name__": "__main__"}
    for grade_id, source in cells:
        if not grade_id.startswith("check_"):
            exec(source, scope)
            continue
        name, start = grade_id.removeprefix("check_"), time.process_time()
        verdict = grade(name, scope[name] if should_pass else EXERCISES[name].mistakes[0].function)
        report_bundle(verdict)
        seconds[name] = time.process_time() - start
        if verdict.passed != should_pass:
            sys.exit(f"Not the verdict that was meant, with the seed {verdict.seed}: {verdict!r}")
    return seconds


if __name__ == "__main__":
    print(json.dumps(time_checks(json.load(sys.stdin), sys.argv[1] == "passing")))
