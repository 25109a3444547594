"""Model-written from the text of the exercise alone."""

import math
import numpy as np
import scipy.linalg


def right_conditionals(mean, cov, n, rng):
    d = len(mean)
    steps = []
    for i in range(d):
        b = np.linalg.solve(cov[:i, :i], cov[:i, i]) if i else np.zeros(0)
        steps.append((b.tolist(), math.sqrt(cov[i, i] - b @ cov[:i, i])))
    rows = []
    for _ in range(n):
        row = []
        for b, sd in steps:
            row.append(rng.normal(sum(w * x for w, x in zip(b, row)), sd))
        rows.append([x + m for x, m in zip(row, mean.tolist())])
    return rows


def right_sqrtm_float32(mean, cov, n, rng):
    z = rng.standard_normal((len(mean), n), dtype=np.float32)
    return (np.real(scipy.linalg.sqrtm(cov)) @ z + mean[:, None]).T.astype(np.float32)
