"""The results as Markdown."""

import os
import platform
import re
from importlib.metadata import version
from pathlib import Path
from statistics import median

from benchmarks.harness.measure import GROWTH, Result

HEADER = (
    "| Work | Our time | Times as fast (range) | Target | Verdict "
    f"| Time at {GROWTH} × the size | Memory at {GROWTH} × |\n|---|--:|---|--:|---|--:|--:|"
)


def row(result: Result) -> str:
    fastest_first = sorted(result.ratios.items(), key=lambda item: median(item[1]))
    ratios = "; ".join(
        f"{_figure(median(each))} × {package} ({_figure(min(each))}–{_figure(max(each))})"
        for package, each in fastest_first
    )
    verdict = "met" if median(fastest_first[0][1]) >= result.case.target else "**missed**"
    cells = [
        result.case.title,
        f"{_figure(1000 * result.seconds)} ms",
        ratios,
        f"{result.case.target:,g} ×",
        "**answers differ**" if result.disagreements else verdict,
        f"{result.time_growth:.1f} ×",
        f"{result.memory_growth:.1f} ×",
    ]
    return f"| {' | '.join(cells)} |"


def setting(results: list[Result], repeats: int) -> str:
    """The hardware and the versions."""
    ours = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "numba"))
    peers = ", ".join(dict.fromkeys(each for result in results for each in result.versions))
    return (
        f"Medians of {repeats} repeats on one thread. {_processor()}, {os.cpu_count()} cores, "
        f"{platform.system()}.\nPython {platform.python_version()}, {ours}.\nPeers: {peers}."
    )


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    return named[1] if named else platform.machine()


def _figure(value: float) -> str:
    """Three digits at most."""
    return f"{float(f'{value:.3g}'):,.0f}" if value >= 100 else f"{value:.3g}"
