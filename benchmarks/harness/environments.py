"""The peers' virtual environments, and the settings that keep a process on one thread."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
THREAD_LIMITS = [f"{name}_NUM_THREADS" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR")]


def one_thread() -> dict[str, str]:
    return os.environ | dict.fromkeys(THREAD_LIMITS, "1")


def python_of(environment: str) -> Path:
    """The interpreter of this environment, which is built anew if its requirements have changed."""
    wanted = ROOT / "benchmarks" / "peers" / f"{environment}.txt"
    folder = ROOT / "build" / "peers" / environment
    python, installed = folder / "bin" / "python", folder / "installed.txt"
    if not installed.exists() or installed.read_bytes() != wanted.read_bytes():
        print(f"Installing {wanted.relative_to(ROOT)}", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "venv", "--clear", folder], check=True)
        options = ["--quiet", "--no-deps", "--requirement", str(wanted)]
        subprocess.run([python, "-m", "pip", "install", *options], check=True, stdout=sys.stderr)
        installed.write_bytes(wanted.read_bytes())
    return python
