"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import math

import numpy as np


def _pieces(edges, slopes, intercepts, n, rng):
    """Exercise 3, done right."""
    e, b, a = (np.asarray(v, dtype=float) for v in (edges, slopes, intercepts))
    top = np.where(b > 0, e[1:], e[:-1])
    width, flat = np.maximum(np.diff(e), 0), b == 0
    rate = np.where(flat, 1.0, np.abs(b))
    share = -np.expm1(-rate * width)
    peak = a + b * top
    total = np.cumsum(np.exp(peak - peak.max()) * np.where(flat, width, share / rate))
    j = np.searchsorted(total / total[-1], rng.random(n), side="right")
    u = rng.random(n)
    distance = np.where(flat[j], u * width[j], -np.log1p(-u * share[j]) / rate[j])
    return top[j] + np.where(b[j] > 0, -distance, distance)


def right_growing_batches(log_p, slope, start, low, high, n, rng):
    known = {float(x): (float(log_p(x)), float(slope(x))) for x in start}
    out = []
    while len(out) < n:
        t = np.array(sorted(known))
        h, b = np.array([known[v] for v in t]).T
        a = h - b * t
        drop = -np.diff(b)
        cross = np.clip(np.diff(a) / np.where(drop > 0, drop, 1.0), t[:-1], t[1:])
        m = 1 + len(out) // 2
        x = _pieces(np.r_[low, cross, high], b, a, m, rng)
        j = np.searchsorted(cross, x)
        y = a[j] + b[j] * x - rng.standard_exponential(m)
        ok = y <= np.interp(x, t, h, left=-np.inf, right=-np.inf)
        for i in np.flatnonzero(~ok):
            if low < x[i] < high:
                known[float(x[i])] = (float(log_p(x[i])), float(slope(x[i])))
                ok[i] = y[i] <= known[float(x[i])][0]
        out.extend(x[ok])
    return out[:n]


def wrong_second_uniform__second_uniform(log_p, slope, start, low, high, n, rng):
    """Draws a new uniform for the test against h after the squeeze fails, so accepts too often."""
    xs = np.array(start, dtype=float)
    hs, ds = log_p(xs), slope(xs)
    out = []
    while len(out) < n:
        c = hs - ds * xs
        edges = np.concatenate(([low], (c[1:] - c[:-1]) / (ds[:-1] - ds[1:]), [high]))
        x = _pieces(edges, ds, c, 1, rng)[0]
        upper = np.min(c + ds * x)
        lower = np.interp(x, xs, hs, left=-np.inf, right=-np.inf)
        if rng.random() < np.exp(lower - upper):
            out.append(x)
            continue
        h = log_p(x)
        if rng.random() < np.exp(h - upper):
            out.append(x)
        i = np.searchsorted(xs, x)
        xs, hs, ds = np.insert(xs, i, x), np.insert(hs, i, h), np.insert(ds, i, slope(x))
    return np.array(out)


def wrong_no_squeeze__no_squeeze(log_p, slope, start, low, high, n, rng):
    """Has no squeeze, so evaluates log_p at every proposal."""
    lines = [(float(x), float(slope(x)), float(log_p(x) - slope(x) * x)) for x in start]
    samples = []
    while len(samples) < n:
        edges = [low]
        for (_, m1, c1), (_, m2, c2) in zip(lines, lines[1:]):
            edges.append((c2 - c1) / (m1 - m2))
        edges.append(high)
        x = float(_pieces(edges, [l[1] for l in lines], [l[2] for l in lines], 1, rng)[0])
        h = float(log_p(x))
        if min(m * x + c for _, m, c in lines) + math.log(1 - rng.random()) <= h:
            samples.append(x)
        else:
            m = float(slope(x))
            bisect.insort(lines, (x, m, h - m * x))
    return samples


def wrong_squeeze_beyond_the_points__squeeze_outside_points(log_p, slope, start, low, high, n, rng):
    """Calls np.interp without left and right, so the squeeze is flat beyond the outer points and accepts the tails."""

    def hull(table):
        t, h, s = table.T
        a = h - s * t
        return np.hstack([low, -np.diff(a) / np.diff(s), high]), s, a

    table = np.array([[x, log_p(x), slope(x)] for x in start], dtype=float)
    edges, s, a = hull(table)
    result, filled = np.zeros(n), 0
    while filled < n:
        (x,) = _pieces(edges, s, a, 1, rng)
        y = (a + s * x).min() + np.log(rng.random())
        accept = y < np.interp(x, table[:, 0], table[:, 1])
        if not accept:
            row = [x, log_p(x), slope(x)]
            accept = y < row[1]
            table = np.insert(table, np.searchsorted(table[:, 0], x), row, axis=0)
            edges, s, a = hull(table)
        if accept:
            result[filled] = x
            filled += 1
    return result


def wrong_nothing_rejected__update_before_verdict(log_p, slope, start, low, high, n, rng):
    """Adds the new tangent before the test against h and recomputes the hull's height, so nothing is rejected."""
    points = [float(x) for x in start]
    heights = [float(log_p(x)) for x in points]
    grads = [float(slope(x)) for x in points]

    def envelope(x):
        return min(h + g * (x - p) for p, h, g in zip(points, heights, grads))

    draws = []
    while len(draws) < n:
        b = [h - g * p for p, h, g in zip(points, heights, grads)]
        z = [(b[i + 1] - b[i]) / (grads[i] - grads[i + 1]) for i in range(len(b) - 1)]
        x = float(_pieces([low] + z + [high], grads, b, 1, rng)[0])
        log_u = math.log(1 - rng.random())
        if envelope(x) + log_u <= np.interp(x, points, heights, left=-np.inf, right=-np.inf):
            draws.append(x)
        else:
            i = bisect.bisect(points, x)
            points.insert(i, x)
            heights.insert(i, float(log_p(x)))
            grads.insert(i, float(slope(x)))
            if envelope(x) + log_u <= heights[i]:
                draws.append(x)
    return draws
