"""Model-written from the text of the exercise alone."""

import itertools
import math

import numpy as np
from scipy.special import logsumexp


def right_recursive(factors, split):
    if not factors:
        return 0.0
    v = min(a for s, _ in factors for a in s)
    rest, log_u = [f for f in factors if v not in f[0]], 0.0
    for w, pairs in split([f for f in factors if v in f[0]][::-1][::-1]):
        sizes = {a: k for s, t in pairs for a, k in zip(s, t.shape)}
        scope = tuple(sorted(set(sizes) - {v}, reverse=True))
        table = np.zeros([sizes[a] for a in scope])
        for at in itertools.product(*[range(sizes[a]) for a in (v, *scope)]):
            state = dict(zip((v, *scope), at))
            table[at[1:]] += math.prod(t[tuple(state[a] for a in s)] for s, t in pairs) ** (1 / w)
        if scope:
            rest.append((scope, table**w))
        else:
            log_u += w * math.log(table)
    return log_u + right_recursive(rest, split)


def right_filed_in_logs(factors, split):
    d = 1 + max(max(s) for s, _ in factors)
    filed = [[] for _ in range(d + 1)]
    for f in reversed(factors):
        filed[min(f[0])].append(f)
    for v in range(d):
        for w, pairs in split(filed[v]):
            scope = sorted({a for s, _ in pairs for a in s})
            psi = np.einsum(*[z for s, t in pairs for z in (t, list(s))], scope)
            with np.errstate(divide="ignore"):
                message = np.exp(w * logsumexp(np.log(psi) / w, axis=0))
            filed[min(scope[1:], default=d)].insert(0, (tuple(scope[1:]), message))
    return sum(np.log(t) for _, t in filed[d])
