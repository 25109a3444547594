"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def _log_normal(x, mean, var):
    return -0.5 * (np.log(2 * np.pi * var) + (x - mean) ** 2 / var)


def right_perturbed_observation(f, z0, state_var, noise_var, observations, n, rng):
    Q, R = state_var, noise_var
    z, means, ll = np.full(n, float(z0)), [], 0.0
    for y in observations:
        m = f(z)
        prior = m + math.sqrt(Q) * rng.standard_normal(n)
        z = prior + Q / (Q + R) * (y + math.sqrt(R) * rng.standard_normal(n) - prior)
        lw = _log_normal(y, m, Q + R)
        s = np.logaddexp.reduce(lw)
        w = np.exp(lw - s)
        ll += s - math.log(n)
        means.append(float(w @ z))
        z = z[np.searchsorted(w.cumsum()[:-1], (np.arange(n) + rng.random(n)) / n, side="right")]
    return means, ll


def wrong_wrong_proposal_spread__variance_as_sd(f, z0, state_var, noise_var, observations, n, rng):
    """Passes the proposal's variance to rng.normal as its standard deviation."""
    v = 1 / (1 / state_var + 1 / noise_var)
    z = np.ones(n) * z0
    means, ll = [], 0.0
    for y in observations:
        pred = f(z)
        z = rng.normal(v * (pred / state_var + y / noise_var), v)
        lw = _log_normal(y, pred, state_var + noise_var)
        w = np.exp(lw - lw.max())
        ll += lw.max() + np.log(w.mean())
        means.append(np.average(z, weights=w))
        z = rng.choice(z, n, p=w / w.sum())
    return np.array(means), ll


def wrong_observation_counted_twice__bootstrap_weight(
    f, z0, state_var, noise_var, observations, n, rng
):
    """Weights by the likelihood of the new state, N(y; z_t, R)."""
    gain = state_var / (state_var + noise_var)
    means, terms = np.empty(len(observations)), []
    x = np.full(n, z0, dtype=float)
    for t, y in enumerate(observations):
        x = (1 - gain) * f(x) + gain * y + np.sqrt(gain * noise_var) * rng.normal(size=n)
        logw = _log_normal(y, x, noise_var)
        norm = np.logaddexp.reduce(logw)
        terms.append(norm - np.log(n))
        p = np.exp(logw - norm)
        means[t] = p @ x
        x = x[np.searchsorted(np.cumsum(p)[:-1], (rng.random() + np.arange(n)) / n)]
    return means, sum(terms)


def wrong_constant_dropped__constant_dropped(f, z0, state_var, noise_var, observations, n, rng):
    """Leaves the normal density's constant out of the weight, and so of the likelihood."""
    S = state_var + noise_var
    sd = math.sqrt(state_var * noise_var / S)
    particles, result, loglik = [float(z0)] * n, [], 0.0
    for y in observations:
        centres = [float(f(p)) for p in particles]
        new = [rng.normal((noise_var * c + state_var * y) / S, sd) for c in centres]
        logs = [-((y - c) ** 2) / (2 * S) for c in centres]
        top = max(logs)
        ws = [math.exp(a - top) for a in logs]
        total = sum(ws)
        loglik += top + math.log(total / n)
        result.append(sum(a * b for a, b in zip(ws, new)) / total)
        particles = [new[i] for i in rng.choice(n, n, p=[a / total for a in ws])]
    return result, loglik


def wrong_f_left_out__weight_without_f(f, z0, state_var, noise_var, observations, n, rng):
    """Centres the weight on the previous state rather than on f of it."""

    def step(prev, y):
        k = state_var / (state_var + noise_var)
        new = rng.normal(f(prev) + k * (y - f(prev)), np.sqrt((1 - k) * state_var))
        return new, _log_normal(y, prev, state_var + noise_var)

    z, lw, means, ll = np.repeat(float(z0), n), np.full(n, -np.log(n)), [], 0.0
    for y in observations:
        z, inc = step(z, y)
        s = np.logaddexp.reduce(lw + inc)
        lw, ll = lw + inc - s, ll + s
        w = np.exp(lw)
        means.append(w @ z)
        if 1 / (w @ w) < n / 2:
            z, lw = rng.choice(z, n, p=w), np.full(n, -np.log(n))
    return np.array(means), ll
