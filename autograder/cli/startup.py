"""Loading the grader, which takes longer than grading a small class does."""

import gc
import importlib
import sys

# jsonschema, and so nbformat, loads this if it is there, and it spends two seconds on building a
# grammar of IRIs. No notebook is validated against that format.
NEEDLESS = "rfc3987_syntax"


def load_quickly(module: str) -> None:
    """For a command's own process only: it changes what others can import, and the collector."""
    if module in sys.modules:
        return
    sys.modules.setdefault(NEEDLESS, None)  # type: ignore[arg-type]
    gc.disable()
    try:
        importlib.import_module(module)
    finally:
        gc.freeze()  # modules are no garbage, so neither a collection nor the exit need visit them
        gc.enable()
