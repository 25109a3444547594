"""Model-written from the text of the exercise alone."""

import itertools
import math
import numpy as np


def right_polar_generator(n, rng):
    def stream():
        while True:
            a, b = 2 * rng.random() - 1, 2 * rng.random() - 1
            s = a * a + b * b
            if 0 < s < 1:
                f = math.sqrt(-2 * math.log(s) / s)
                yield a * f
                yield b * f

    return list(itertools.islice(stream(), n))


def right_complex_float32(n, rng):
    u = rng.random((n // 2 + 1, 2), dtype=np.float32)
    z = np.sqrt(-2 * np.log1p(-u[:, 0])) * np.exp(1j * np.pi * (2 * u[:, 1] - 1))
    return np.r_[z.imag, z.real][-n:].astype(np.float32)
