"""Model-written from the text of the exercise alone."""

import math
from decimal import ROUND_CEILING, Decimal


def right_bisection(epsilon, delta, width):
    def enough(n):
        return 2 * math.exp(-2 * n * (epsilon / width) ** 2) <= delta

    lo, hi = 0, 1
    while not enough(hi):
        lo, hi = hi, 2 * hi
    while hi - lo > 1:
        mid = (lo + hi) // 2
        lo, hi = (lo, mid) if enough(mid) else (mid, hi)
    return hi


def right_decimal(epsilon, delta, width):
    e, d, w = (Decimal(float(v)) for v in (epsilon, delta, width))
    return float(((2 / d).ln() * w * w / (2 * e * e)).to_integral_value(ROUND_CEILING))
