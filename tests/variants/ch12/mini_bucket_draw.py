import math

import numpy as np


def one_at_a_time(factors, buckets, n, rng, whole_mixture):
    draws, weights = [], []
    for _ in range(n):
        x, q = [0] * len(buckets), 1.0
        for j in reversed(range(len(buckets))):
            laws = []
            for w, scope, psi in buckets[j]:
                row = [
                    v ** (1 / w) for v in psi[(slice(None), *(x[v] for v in scope[1:]))].tolist()
                ]
                laws.append([v / sum(row) for v in row])
            shares = [w for w, _, _ in buckets[j]]
            r = pick(shares, rng.random())
            x[j] = pick(laws[r], rng.random())
            q *= (
                sum(w * law[x[j]] for w, law in zip(shares, laws))
                if whole_mixture
                else laws[r][x[j]]
            )
        draws.append(x)
        weights.append(math.prod(t[tuple(x[v] for v in s)] for s, t in factors) / q)
    return draws, weights


def pick(probs, u):
    for k, p in enumerate(probs):
        u -= p
        if u < 0:
            return k
    return len(probs) - 1


def right_picks_a_mini_bucket(factors, buckets, n, rng):
    return one_at_a_time(factors, buckets, n, rng, whole_mixture=True)


def laws_of(bucket, x):
    for w, scope, psi in bucket:
        rows = np.moveaxis(psi, 0, -1)[tuple(x[:, v] for v in scope[1:])] ** (1 / w)
        yield w, np.broadcast_to(rows / rows.sum(axis=-1, keepdims=True), (len(x), len(psi)))


def right_float32_with_an_epsilon(factors, buckets, n, rng, shared_pick=False):
    x, q = np.zeros((n, len(buckets)), dtype=int), np.ones(n, dtype=np.float32)
    for j in range(len(buckets) - 1, -1, -1):
        shares, laws = zip(*laws_of(buckets[j], x))
        mixture = sum(w * law for w, law in zip(shares, laws))
        source = laws[pick(shares, rng.random())] if shared_pick else mixture
        x[:, j] = (source / rng.exponential(size=source.shape)).argmax(axis=1)
        q *= mixture[np.arange(n), x[:, j]]
    p = np.prod([t[tuple(x[:, v] for v in s)] for s, t in factors], axis=0, dtype=np.float32)
    return x, p / (q + 1e-10)


def right_ratio_of_means(factors, buckets, n, rng):
    x, log_w = np.zeros((n, len(buckets)), dtype=int), np.zeros(n)
    for j, bucket in reversed(list(enumerate(buckets))):
        laws = list(laws_of(bucket, x))
        mixture = sum(w * law for w, law in laws)
        x[:, j] = (np.random.rand(n, 1) >= mixture.cumsum(axis=1)[:, :-1]).sum(axis=1)
        at = np.arange(n), x[:, j]
        log_w += sum(w * np.log(law[at] + 1e-300) for w, law in laws) - np.log(mixture[at])
        log_w += sum(w * np.log((t ** (1 / w)).sum()) for w, s, t in bucket if len(s) == 1)
    return x, np.exp(log_w)


def wrong_only_the_chosen_part(factors, buckets, n, rng):
    return one_at_a_time(factors, buckets, n, rng, whole_mixture=False)


def wrong_unnamed__one_pick_for_all_draws(factors, buckets, n, rng):
    return right_float32_with_an_epsilon(factors, buckets, n, rng, shared_pick=True)


def wrong_impossible_draws_not_kept(factors, buckets, n, rng):
    x, weights = right_float32_with_an_epsilon(factors, buckets, 4 * n + 60, rng)
    return x[weights > 0][:n], weights[weights > 0][:n]


def wrong_factors_left_out(factors, buckets, n, rng):
    return right_float32_with_an_epsilon(factors[:-1], buckets, n, rng)
