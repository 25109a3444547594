"""Run the sides of a case in turn, and compare their times and their answers."""

import json
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from subprocess import PIPE, Popen
from typing import Any

import numpy as np

from benchmarks.harness.agreement import Disagreement
from benchmarks.harness.case import Case
from benchmarks.harness.environments import ROOT, one_thread, python_of

GROWTH = 10
# The larger job is not repeated once it has taken this long.
LARGER_SECONDS = 5


@dataclass
class Side:
    """A running worker, and the time and the answer of each repeat so far."""

    package: str
    size: int
    process: Popen
    seconds: list[float] = field(default_factory=list)
    answers: list[Any] = field(default_factory=list)

    def ask(self, request: str, *arguments: int | str) -> Any:
        assert self.process.stdin is not None
        assert self.process.stdout is not None
        line = json.dumps([request, *arguments]) + "\n"
        with suppress(BrokenPipeError):
            os.write(self.process.stdin.fileno(), line.encode())
        if not (reply := self.process.stdout.readline()):
            raise ChildProcessError(f"the side of {self.package} stopped with the error above")
        return json.loads(reply)

    def repeat(self, seed: int, request: str = "time and answer") -> None:
        reply = self.ask(request, self.size, seed)
        self.seconds.append(reply["seconds"])
        self.answers.append(json.loads(reply["answer"]))


@dataclass(frozen=True)
class Result:
    """`ratios` holds each peer's time over ours, for each repeat."""

    case: Case
    seconds: float
    ratios: dict[str, list[float]]
    time_growth: float
    memory_growth: float
    disagreements: list[str]
    versions: list[str]


def measure(module: str, case: Case, data: Path, repeats: int, rng: np.random.Generator) -> Result:
    @contextmanager
    def started(python: Path, package: str, size: int) -> Iterator[Side]:
        command = ["-m", "benchmarks.harness.worker", module, case.name, package, str(data)]
        with Popen([python, *command], stdin=PIPE, stdout=PIPE, cwd=ROOT, env=one_thread()) as p:
            side = Side(package, size, p)
            side.ask("warm up", min(size, case.size), seed())
            yield side

    def seed() -> int:
        return int(rng.integers(1, 2**30))

    plans = [(Path(sys.executable), "mccourse", size) for size in (case.size, GROWTH * case.size)]
    plans += [(python_of(p.environment), p.package, p.size or case.size) for p in case.peers]
    with ExitStack() as stack:
        ours, larger, *peers = [stack.enter_context(started(*plan)) for plan in plans]
        for _ in range(repeats):
            if sum(larger.seconds) < LARGER_SECONDS:
                larger.repeat(seed(), "time")
            for side in (ours, *peers):
                side.repeat(seed())
        peaks = [side.ask("memory", side.size, seed()) for side in (ours, larger)]
        versions = [
            f"{p.package} {p.ask('version', p.package)} (numpy {p.ask('version', 'numpy')})"
            for p in peers
        ]
    ratios, disagreements = {}, []
    for peer in peers:
        ratios[peer.package] = list(np.divide(peer.seconds, ours.seconds) * ours.size / peer.size)
        try:
            case.check(ours.answers, peer.answers)
        except Disagreement as complaint:
            disagreements.append(f"against {peer.package}, {complaint}")
    seconds = float(np.median(ours.seconds))
    time_growth = float(np.median(larger.seconds)) / seconds
    return Result(case, seconds, ratios, time_growth, peaks[1] / peaks[0], disagreements, versions)
