"""Model-written from the text of the exercise alone, and model-labelled."""

import itertools
import math
import numpy as np


def _einsum(pairs, keep):
    args = []
    for scope, table in pairs:
        args += [np.asarray(table, float), [int(v) for v in scope]]
    return np.einsum(*args, [int(v) for v in keep])


def _broadcast(pairs):
    names = sorted({v for s, _ in pairs for v in s})
    out = 1.0
    for s, t in pairs:
        shape = [t.shape[s.index(v)] if v in s else 1 for v in names]
        out = out * t.transpose(np.argsort(s)).reshape(shape)
    return tuple(names), out


def right_recursive_norms(factors, split):
    live = [f for f in factors if len(f[0])]
    log_constant = sum(math.log(t) for s, t in factors if not len(s))
    if not live:
        return log_constant
    j = min(min(s) for s, _ in live)
    later = [f for f in live if j not in f[0]]
    for w, pairs in split([f for f in live if j in f[0]]):
        names = sorted({v for s, _ in pairs for v in s}, reverse=True)
        later.append((tuple(names[:-1]), np.linalg.norm(_einsum(pairs, names), ord=1 / w, axis=-1)))
    return log_constant + right_recursive_norms(later, split)


def wrong_constants_lost__last_constants_only(factors, split):
    """Keeps only the last bucket's numbers, dropping empty-scope messages made earlier."""
    pool = list(factors)
    for j in range(1 + max(max(s) for s, _ in factors)):
        bucket = [f for f in pool if j in f[0]]
        pool = [f for f in pool if j not in f[0]]
        messages = []
        for w, pairs in split(bucket):
            scope, psi = _broadcast(pairs)
            messages.append((scope[1:], (psi ** (1 / w)).sum(axis=0) ** w))
        pool += messages
    return float(np.log(np.prod([t for _, t in messages])))


def wrong_powers_swapped__powers_swapped(factors, split):
    """Raises to w before the sum and to 1/w after it."""
    d = len({v for s, _ in factors for v in s})
    buckets = [[f for f in factors if min(f[0]) == j] for j in range(d)]
    log_u = 0.0
    for j in range(d):
        for weight, pairs in split(buckets[j]):
            keep = tuple(sorted({v for s, _ in pairs for v in s if v != j}))
            message = _einsum([(s, t**weight) for s, t in pairs], keep) ** (1 / weight)
            if keep:
                buckets[keep[0]].append((keep, message))
            else:
                log_u += math.log(message)
    return log_u


def wrong_weights_ignored__plain_sums(factors, split):
    """Ignores the weights, so every mini-bucket sends a plain sum."""
    sizes = {v: k for s, t in factors for v, k in zip(s, t.shape)}
    todo = factors[:]
    for var in sorted(sizes):
        groups = split([f for f in todo if var in f[0]])
        todo = [f for f in todo if var not in f[0]]
        for _, pairs in groups:
            names = sorted(set(itertools.chain(*[s for s, _ in pairs])))
            table = np.zeros([sizes[v] for v in names[1:]])
            for states in itertools.product(*[range(sizes[v]) for v in names]):
                x = dict(zip(names, states))
                table[states[1:]] += math.prod(t[tuple(x[v] for v in s)] for s, t in pairs)
            todo.append((tuple(names[1:]), table))
    return sum(math.log(float(t)) for _, t in todo)


def wrong_equal_weights__equal_weights(factors, split):
    """Gives the mini-buckets equal weights instead of those from split."""
    remaining, U, j = list(factors), 1.0, 0
    while remaining:
        minis = split([p for p in remaining if j in p[0]])
        remaining = [p for p in remaining if j not in p[0]]
        R = len(minis)
        for mini in minis:
            scope, product = _broadcast(mini[1])
            message = np.power(np.power(product, R).sum(0), 1 / R)
            if len(scope) == 1:
                U *= message
            else:
                remaining.append((scope[1:], message))
        j += 1
    return np.log(U)
