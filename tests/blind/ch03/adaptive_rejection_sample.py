"""Model-written from the text of the exercise alone."""

import bisect
import math
import numpy as np


class Hull:
    def __init__(self, log_p, slope, start, low, high):
        self.log_p, self.slope, self.low, self.high = log_p, slope, low, high
        self.knots = []
        for x in start:
            self.add(float(x))

    def add(self, x):
        h = float(self.log_p(x))
        if all(abs(x - k[0]) > 1e-7 for k in self.knots):
            bisect.insort(self.knots, (x, h, float(self.slope(x))))
        k = self.knots
        cuts = [
            x0 + (h1 - h0 - s1 * (x1 - x0)) / (s0 - s1)
            for (x0, h0, s0), (x1, h1, s1) in zip(k, k[1:])
        ]
        self.edges = [self.low, *cuts, self.high]
        return h

    def totals(self):
        tops = [
            h + s * ((b if s > 0 else a) - x)
            for (x, h, s), a, b in zip(self.knots, self.edges, self.edges[1:])
        ]
        total, out, top = 0.0, [], max(tops)
        for t, (_, _, s), a, b in zip(tops, self.knots, self.edges, self.edges[1:]):
            total += math.exp(t - top) * (-math.expm1(-abs(s) * (b - a)) / abs(s) if s else b - a)
            out.append(total)
        return out

    def propose(self, totals, rng):
        j = bisect.bisect_right(totals, rng.random() * totals[-1])
        (x0, h, s), a, b = self.knots[j], self.edges[j], self.edges[j + 1]
        u = rng.random()
        depth = -math.log1p(u * math.expm1(-abs(s) * (b - a))) / abs(s) if s else u * (b - a)
        x = b - depth if s > 0 else a + depth
        return x, h + s * (x - x0)

    def squeeze(self, x):
        i = bisect.bisect(self.knots, (x,))
        if i in (0, len(self.knots)):
            return -math.inf
        (x0, h0, _), (x1, h1, _) = self.knots[i - 1 : i + 1]
        return h0 + (h1 - h0) * (x - x0) / (x1 - x0)


def right_class(log_p, slope, start, low, high, n, rng):
    hull = Hull(log_p, slope, start, low, high)
    totals, out = hull.totals(), []
    while len(out) < n:
        x, top = hull.propose(totals, rng)
        y = top - rng.exponential()
        if y <= hull.squeeze(x):
            out.append(x)
            continue
        if y <= hull.add(x):
            out.append(x)
        totals = hull.totals()
    return out


def right_refined_first(log_p, slope, start, low, high, n, rng):
    hull = Hull(log_p, slope, start, low, high)
    for _ in range(4):
        hull.add(hull.propose(hull.totals(), rng)[0])
    out = []
    while len(out) < n:
        totals = hull.totals()
        batch = [hull.propose(totals, rng) for _ in range(2 + len(out) // 2)]
        for (x, top), u in zip(batch, rng.random(len(batch))):
            if u < math.exp(hull.squeeze(x) - top) or u < math.exp(hull.add(x) - top):
                out.append(x)
    return np.array(out[:n], dtype=np.float32)
