"""The model and proposal of `sis_step`. No density is symmetric in its arguments."""

from typing import Any

import numpy as np
from numpy.random import Generator

SPREAD = 0.7


def centre(previous: Any, y: float) -> Any:
    return np.multiply(0.3, previous) + 0.5 * y


def sample_q(previous: Any, y: float, rng: Generator) -> Any:
    return rng.normal(centre(previous, y), SPREAD)


def log_q(z: Any, previous: Any, y: float) -> Any:
    return -0.5 * ((z - centre(previous, y)) / SPREAD) ** 2 - np.log(SPREAD * np.sqrt(2 * np.pi))


def log_transition(z: Any, previous: Any) -> Any:
    return -np.abs(z - np.multiply(0.8, previous) - 1) / 2.5 - np.log(5)


def log_likelihood(y: float, z: Any) -> Any:
    return -np.log(np.pi * (1 + (y - np.multiply(2, z)) ** 2))
