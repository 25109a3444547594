import math

import numpy as np


def right_loops(values, upper, delta):
    n = len(values)
    mean = sum(values) / n
    variance = sum((v - mean) ** 2 for v in values) / (n - 1)
    c = math.log(4) - math.log(delta)
    radius = (2 * variance * c / n) ** 0.5 + 7 * upper * c / 3 / (n - 1)
    return [mean - radius, mean + radius]


def right_rescaled_in_place(values, upper, delta):
    values /= upper
    n, c = values.size, np.log(4 / delta)
    radius = values.std(ddof=1) * np.sqrt(2 * c / n) + 7 * c / (3 * n - 3)
    return upper * np.clip(values.mean() + np.array([-radius, radius]), 0, 1)


def right_float32(values, upper, delta):
    v, n, c = values.astype(np.float32), len(values), np.float32(np.log(4 / delta))
    radius = np.sqrt(2 * v.var() * c / (n - 1)) + 7 * upper * c / (3 * (n - 1))
    return max(0, v.mean() - radius), v.mean() + radius


def wrong_biased_variance(values, upper, delta):
    n, c = len(values), np.log(4 / delta)
    radius = np.sqrt(2 * np.var(values) * c / n) + 7 * upper * c / (3 * (n - 1))
    return max(np.mean(values) - radius, 0), min(np.mean(values) + radius, upper)


def wrong_covers_everything__the_whole_range(values, upper, delta):
    return 0, upper
