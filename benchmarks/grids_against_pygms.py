"""Hold the mini-bucket bound against pyGMs's on the UAI grids, and print a Markdown table.

Both make a forward pass with moment matching and equal weights, over the same ten min-fill orders
and with mini-buckets of the same size: pyGMs's iBound counts the bucket's variable, so is i + 1.
Ours keeps the tightest of three ways to split the buckets. The table gives medians of ln U − ln Z.
The exit status is 1 if a median bound is more than 1 nat looser than pyGMs's.

    python -m benchmarks.grids_against_pygms DATA

Where pyGMs is not installed, this runs in the peers' environment, which it builds if need be.
"""

import argparse
import importlib.util
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.harness.environments import ROOT, python_of
from course.graphical import log_partition, min_fill_order, weighted_mini_buckets
from course.models import GraphicalModel, read_uai

ORDERS, ALLOWED_NATS = 10, 1.0
HEADER = (
    "| Model | ln Z | i | Ours | pyGMs | Ours − pyGMs | Orders where ours is looser "
    "| Ours without matching |\n|---|--:|--:|--:|--:|--:|--:|--:|"
)


def peer_buckets(path: Path, order: tuple[int, ...], i_bound: int) -> tuple[Any, float]:
    """pyGMs's mini-buckets and their ln U. It reads the file, and shares only the order."""
    import pygms
    from pygms.wmb import WMB

    model: Any = pygms.GraphModel(pygms.readUai(str(path)))
    buckets = WMB(model, list(order), iBound=i_bound + 1)
    return buckets, float(buckets.msgForward(stepTheta=1.0, stepWeights=0.0))


def three_bounds(path: Path, model: GraphicalModel, order: tuple[int, ...], i: int) -> list[float]:
    """Ours, pyGMs's, and ours without moment matching."""
    ours, unmatched = (weighted_mini_buckets(model, i, order=order, match=m) for m in (True, False))
    return [ours.log_bound, peer_buckets(path, order, i)[1], unmatched.log_bound]


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path, help="the folder that holds uai/Grids_*.uai")
    parser.add_argument("--i-bounds", type=int, nargs="+", default=[2, 4, 8])
    parser.add_argument("--seed", type=int, default=12, help="for the ties in the orders")
    arguments = parser.parse_args()
    paths = sorted((arguments.data / "uai").glob("Grids_*.uai"))
    if not paths:
        parser.error(f"There is no uai/Grids_*.uai in {arguments.data}.")
    if not importlib.util.find_spec("pygms"):
        if (peer := python_of("graphical")) == Path(sys.executable):
            parser.error(f"pyGMs is missing from {peer.parents[1]}. Delete that folder.")
        command = [str(peer), "-m", "benchmarks.grids_against_pygms", *sys.argv[1:]]
        return subprocess.run(command, env=os.environ | {"PYTHONPATH": str(ROOT)}).returncode

    print(HEADER)
    worst = -np.inf
    for path in paths:
        model = read_uai(path)
        log_z = log_partition(model)
        rng = np.random.default_rng(arguments.seed)
        orders = [min_fill_order(model, 1, rng) for _ in range(ORDERS)]
        for i in arguments.i_bounds:
            bounds = np.array([three_bounds(path, model, order, i) for order in orders]) - log_z
            ours, theirs, unmatched = np.median(bounds, axis=0)
            looser = np.sum(bounds[:, 0] > bounds[:, 1] + 0.01)
            worst = max(worst, ours - theirs)
            row = (
                f"| `{path.stem}` | {log_z:.2f} | {i} | {ours:.2f} | {theirs:.2f} "
                f"| {round(ours - theirs, 2) + 0:+.2f} | {looser} of {ORDERS} | {unmatched:.2f} |"
            )
            print(row.replace("-", "−"), flush=True)
    return int(worst > ALLOWED_NATS)


if __name__ == "__main__":
    sys.exit(main())
