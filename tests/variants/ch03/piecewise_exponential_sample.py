import math
import random

import numpy as np
from scipy import special


def masses_of(edges, slopes, intercepts):
    return [
        (math.exp(a + b * right) - math.exp(a + b * left)) / b
        if b
        else math.exp(a) * (right - left)
        for left, right, b, a in zip(edges, edges[1:], slopes, intercepts)
    ]


def right_loop_with_one_rescaled_uniform(edges, slopes, intercepts, n, rng):
    masses, draws = masses_of(edges, slopes, intercepts), []
    for _ in range(n):
        area, j = random.random() * sum(masses), 0
        while area > masses[j]:
            area, j = area - masses[j], j + 1
        a, b = intercepts[j], slopes[j]
        if b == 0:
            draws.append(edges[j] + area / math.exp(a))
        else:
            draws.append((math.log(math.exp(a + b * edges[j]) + b * area) - a) / b)
    return draws


def right_log_space_with_a_nudged_slope(edges, slopes, intercepts, n, rng):
    slopes[slopes == 0] = 1e-8
    ends = intercepts + slopes * np.array([edges[:-1], edges[1:]])
    log_masses = special.logsumexp(ends, axis=0, b=np.array([-1 / slopes, 1 / slopes]))
    j = np.argmax(log_masses + rng.gumbel(size=(n, len(slopes))), axis=1)
    u = rng.random(n)
    heights = np.logaddexp(ends[0, j] + np.log(u), ends[1, j] + np.log1p(-u))
    return ((heights - intercepts[j]) / slopes[j]).astype(np.float32)


def by_piece(edges, slopes, intercepts, n, rng):
    masses, draws = np.array(masses_of(edges, slopes, intercepts)), []
    for j, count in enumerate(rng.multinomial(n, masses / masses.sum())):
        left, right, b = edges[j], edges[j + 1], slopes[j]
        if b == 0:
            draws.extend(rng.uniform(left, right, count))
        else:
            # An exponential has no memory, so wrapping it round cuts it off.
            distances = rng.exponential(1 / abs(b), count) % (right - left)
            draws.extend(right - distances if b > 0 else left + distances)
    return draws


def right_wrapped_exponentials_shuffled(edges, slopes, intercepts, n, rng):
    return rng.permutation(by_piece(edges, slopes, intercepts, n, rng))


def wrong_grouped_by_piece(edges, slopes, intercepts, n, rng):
    return by_piece(edges, slopes, intercepts, n, rng)


def wrong_intercepts_mishandled__intercepts_from_the_left_edge(edges, slopes, intercepts, n, rng):
    shifted = intercepts - slopes * np.nan_to_num(edges[:-1], neginf=0)
    return rng.permutation(by_piece(edges, slopes, shifted, n, rng))
