"""What a benchmark consists of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

#: ``run(seed)``: do the timed work, and return the answer or a function that gives it.
Run: TypeAlias = Callable[[int], Any]

#: ``prepare(size, data)``: do the set-up, which is not timed.
Prepare: TypeAlias = Callable[[int, Path], Run]


@dataclass(frozen=True)
class Peer:
    """The other side. `package` is its name on PyPI.

    A peer that is too slow for the case's size is given a smaller `size`, and the times are then
    compared per unit of size.
    """

    package: str
    environment: str
    prepare: Prepare
    size: int | None = None


@dataclass(frozen=True)
class Case:
    """A job that we should do `target` times as fast as the fastest of the peers.

    The work is in proportion to `size`. ``check(ours, theirs)`` gets the lists of the two sides'
    answers, for each peer in turn, and raises `agreement.Disagreement` if they differ. `needs`
    names the files that the case reads in the data folder.
    """

    name: str
    title: str
    size: int
    ours: Prepare
    peers: Sequence[Peer]
    check: Callable[[list[Any], list[Any]], None]
    target: float
    needs: Sequence[str] = ()


@dataclass(frozen=True)
class Script:
    """A module that prints Markdown of its own, and exits with 1 if a check fails.

    It is run in the project's environment. If it `needs` files, its argument is the data folder.
    """

    name: str
    module: str
    needs: Sequence[str] = ()
    one_thread: bool = True
