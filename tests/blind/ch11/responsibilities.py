"""Model-written from the text of the exercise alone."""

from decimal import Decimal

import numpy as np
from scipy import special, stats


def right_decimal(y, weights, means, sds):
    rows = []
    for point in y:
        terms = [
            Decimal(float(w / s)) * Decimal(float(-(((point - m) / s) ** 2) / 2)).exp()
            for w, m, s in zip(weights, means, sds)
        ]
        rows.append([float(t / sum(terms)) for t in terms])
    return rows


def right_scipy_float32(y, weights, means, sds):
    logs = [stats.norm(m, s).logpdf(y) + np.log(w) for w, m, s in zip(weights, means, sds)]
    return special.softmax(logs, axis=0).T.astype(np.float32)
