"""Running a real command, and what it costs."""

import contextlib
import os
import subprocess
import sysconfig
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

from benchmarks.harness.environments import one_thread

MEGABYTE = 2**20
SAMPLE_SECONDS = 0.5
SCRIPTS = Path(sysconfig.get_path("scripts"))


@dataclass(frozen=True)
class Cost:
    """The memory is the greatest resident size seen. The CPU time holds for a command run alone."""

    seconds: float
    cpu_seconds: float
    own_megabytes: float
    total_megabytes: float


def environment() -> dict[str, str]:
    """As after an installation: the commands are on the path, and Python keeps its bytecode."""
    variables = one_thread() | {"PATH": os.pathsep.join([str(SCRIPTS), os.environ["PATH"]])}
    variables.pop("PYTHONDONTWRITEBYTECODE", None)
    return variables


def measure(folder: Path, program: str, *arguments: str) -> Cost:
    command = [str(SCRIPTS / program), *arguments]
    start, cpu, own, total = time.perf_counter(), _cpu_of_children(), 0, 0
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen(command, cwd=folder, env=environment(), stdout=log, stderr=log)
        while process.returncode is None:
            sizes = _resident_sizes(process.pid)
            own, total = max(own, *sizes[:1], 0), max(total, sum(sizes))
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(SAMPLE_SECONDS)
        seconds = time.perf_counter() - start
        if process.returncode:
            log.seek(0)
            ending = log.read().decode(errors="replace")[-2000:]
            raise ChildProcessError(f"`{program} {' '.join(arguments)}` failed:\n{ending}")
    return Cost(seconds, _cpu_of_children() - cpu, own / MEGABYTE, total / MEGABYTE)


def _resident_sizes(pid: int) -> list[int]:
    """Of a process, and then of its descendants."""
    sizes = []
    with contextlib.suppress(psutil.Error):
        top = psutil.Process(pid)
        for process in (top, *top.children(recursive=True)):
            with contextlib.suppress(psutil.Error):
                sizes.append(process.memory_info().rss)
    return sizes


def _cpu_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system
