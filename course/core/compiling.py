"""Plain Python loops, compiled by numba.

Importing numba is slow, so a module that uses `compiled` is imported only when its loop is about
to run.
"""

from collections.abc import Callable
from typing import Any

import numba


def compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function as machine code, which is kept on disk if there is a place to write it."""
    try:
        return numba.njit(function, cache=True, error_model="numpy")
    except RuntimeError:
        return numba.njit(function, error_model="numpy")
