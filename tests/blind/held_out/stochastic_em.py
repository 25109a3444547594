"""Model-written from the text of the exercise alone, and model-labelled."""

import numpy as np


def right_explicit_geometric_weights(impute, statistics, maximise, start, gamma, steps, rng):
    history, path = [], [start]
    for t in range(steps):
        history.append(np.array(statistics(impute(path[-1], rng)), float))
        w = float(gamma) ** np.arange(t, -1, -1)
        w[1:] *= 1 - gamma
        path.append(maximise(np.tensordot(w, np.array(history), 1)))
    return np.array(path[1:])


def wrong_gamma_on_the_new_draw__gamma_swapped(
    impute, statistics, maximise, start, gamma, steps, rng
):
    """Gives gamma to the new statistics and 1 - gamma to the past."""
    theta, s, path = start, None, []
    for _ in range(steps):
        new = statistics(impute(theta, rng))
        s = new if s is None else (1 - gamma) * s + gamma * new
        theta = maximise(s)
        path.append(theta)
    return path


def wrong_past_starts_at_zero__past_starts_at_zero(
    impute, statistics, maximise, start, gamma, steps, rng
):
    """Smooths the first step against zeros instead of taking its statistics whole."""
    thetas = np.full(steps + 1, float(start))
    running = 0.0
    for t in range(steps):
        z = impute(thetas[t], rng)
        running = gamma * running + (1 - gamma) * statistics(z)
        thetas[t + 1] = maximise(running)
    return thetas[1:]


def wrong_smooths_the_parameters__smooths_theta(
    impute, statistics, maximise, start, gamma, steps, rng
):
    """Smooths the parameter rather than the statistics."""

    def step(theta):
        return maximise(statistics(impute(theta, rng)))

    out = [step(start)]
    while len(out) < steps:
        out.append(gamma * out[-1] + (1 - gamma) * step(out[-1]))
    return np.array(out)


def wrong_remembers_one_step__past_is_last_raw(
    impute, statistics, maximise, start, gamma, steps, rng
):
    """Keeps the previous raw statistics as the past, not the smoothed ones."""
    result = np.empty(steps)
    current = start
    for i in range(steps):
        stats = statistics(impute(current, rng))
        if i == 0:
            smooth = stats
        else:
            smooth = gamma * previous + (1 - gamma) * stats
        previous = stats
        current = result[i] = maximise(smooth)
    return result
