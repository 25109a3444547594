"""Model-written from the text of the exercise alone."""

import math
import statistics
import numpy as np


def right_statistics(values, upper, delta):
    xs = [float(v) / upper for v in values]
    n = len(xs)
    log = math.log(4) - math.log(delta)
    mean = statistics.fmean(xs)
    variance = math.fsum((x - mean) ** 2 for x in xs) / (n - 1)
    half = math.sqrt(2 * variance * log / n) + 7 * log / (3 * (n - 1))
    return [upper * max(0, mean - half), upper * min(1, mean + half)]


def right_moments(values, upper, delta):
    n = values.size
    variance = max(0.0, (values @ values - values.sum() ** 2 / n) / (n - 1))
    log = np.log(4 / delta)
    half = (2 * variance * log / n) ** 0.5 + 7 / 3 * upper * log / (n - 1)
    return values.sum() / n + np.array([-half, half])
