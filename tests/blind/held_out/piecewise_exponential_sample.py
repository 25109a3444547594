"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import math

import numpy as np


def right_from_the_high_end(edges, slopes, intercepts, n, rng):
    e, b, a = (np.asarray(v, dtype=float) for v in (edges, slopes, intercepts))
    top = np.where(b > 0, e[1:], e[:-1])
    width, flat = np.diff(e), b == 0
    rate = np.where(flat, 1.0, np.abs(b))
    share = -np.expm1(-rate * width)
    log_mass = a + b * top + np.log(np.where(flat, width, share / rate))
    total = np.cumsum(np.exp(log_mass - log_mass.max()))
    j = np.searchsorted(total / total[-1], rng.random(n), side="right")
    u = rng.random(n)
    distance = np.where(flat[j], u * width[j], -np.log1p(-u * share[j]) / rate[j])
    return top[j] + np.where(b[j] > 0, -distance, distance)


def wrong_mass_lacks_the_slope__mass_without_slope(edges, slopes, intercepts, n, rng):
    """The mass of a sloping piece is |right - left| without the division by the slope."""
    left = np.exp(intercepts + slopes * edges[:-1])
    right = np.exp(intercepts + slopes * edges[1:])
    mass = np.where(slopes == 0, left * np.diff(edges), np.abs(right - left))
    out = []
    for j in rng.choice(len(mass), size=n, p=mass / mass.sum()):
        u = rng.random()
        if slopes[j] == 0:
            out.append(edges[j] + u * (edges[j + 1] - edges[j]))
        else:
            out.append((math.log(left[j] + u * (right[j] - left[j])) - intercepts[j]) / slopes[j])
    return out


def wrong_flat_piece_mishandled__flat_mass_is_width(edges, slopes, intercepts, n, rng):
    """The mass of a flat piece is its width, without its height."""
    pieces, masses = [], []
    for lo, hi, b, a in zip(edges, edges[1:], slopes, intercepts):
        f0, f1 = math.exp(a + b * lo), math.exp(a + b * hi)
        pieces.append((lo, hi, a, b, f0, f1))
        masses.append(hi - lo if b == 0 else (f1 - f0) / b)

    def draw(lo, hi, a, b, f0, f1):
        if b == 0:
            return rng.uniform(lo, hi)
        return (math.log(f0 + (f1 - f0) * rng.random()) - a) / b

    chosen = rng.choice(len(pieces), n, p=np.array(masses) / sum(masses))
    return [draw(*pieces[j]) for j in chosen]


def wrong_uniform_used_twice__reused_uniform(edges, slopes, intercepts, n, rng):
    """Uses the same uniform, not rescaled, for the piece and for the place within it."""
    A = np.exp(intercepts + slopes * edges[:-1])
    B = np.exp(intercepts + slopes * edges[1:])
    with np.errstate(all="ignore"):
        w = np.where(slopes != 0, (B - A) / slopes, A * np.diff(edges))
        u = rng.random(n)
        j = np.searchsorted(np.cumsum(w) / w.sum(), u)
        curved = (np.log((1 - u) * A[j] + u * B[j]) - intercepts[j]) / slopes[j]
        level = edges[j] + u * np.diff(edges)[j]
    return np.where(slopes[j] != 0, curved, level)


def wrong_exponent_split__split_exponential(edges, slopes, intercepts, n, rng):
    """Takes exp(intercept) and exp(slope*x) separately, which overflows when the two terms are large."""
    k = len(slopes)
    areas = np.zeros(k)
    for j in range(k):
        if slopes[j] == 0:
            areas[j] = np.exp(intercepts[j]) * (edges[j + 1] - edges[j])
        else:
            areas[j] = (
                np.exp(intercepts[j])
                / slopes[j]
                * (np.exp(slopes[j] * edges[j + 1]) - np.exp(slopes[j] * edges[j]))
            )
    which = rng.choice(k, size=n, p=areas / areas.sum())
    x = np.empty(n)
    for j in range(k):
        here = which == j
        u = rng.random(here.sum())
        if slopes[j] == 0:
            x[here] = edges[j] + u * (edges[j + 1] - edges[j])
        else:
            x[here] = (
                np.log(
                    (1 - u) * np.exp(slopes[j] * edges[j]) + u * np.exp(slopes[j] * edges[j + 1])
                )
                / slopes[j]
            )
    return x
