"""Markdown, printed a row at a time."""

from collections.abc import Sequence

import numpy as np

from course.core import Array


def heading(caption: str, *columns: str) -> None:
    print(f"\n{caption}\n")
    row(*columns)
    print("|---" + "|--:" * (len(columns) - 1) + "|", flush=True)


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def spread(values: Sequence[float] | Array, unit: str) -> str:
    """The median and the range."""
    low, middle, high = map(figure, np.quantile(values, [0, 0.5, 1]))
    return f"{middle} {unit}" + (f" ({low}–{high})" if len(values) > 1 else "")


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 2 else f"{value:.2f}"


def outcome(is_met: bool) -> str:
    return "met" if is_met else "**missed**"
