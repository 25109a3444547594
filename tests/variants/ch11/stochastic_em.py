import numpy as np


def right_in_place(impute, statistics, maximise, start, gamma, steps, rng):
    s = statistics(impute(start, rng))
    path = [maximise(s)]
    while len(path) < steps:
        s += (1 - gamma) * (statistics(impute(path[-1], rng)) - s)
        path.append(maximise(s))
    return path


def right_weighs_the_whole_history(impute, statistics, maximise, start, gamma, steps, rng):
    history, path = [], [start]
    for t in range(steps):
        history.append(statistics(impute(path[-1], rng)))
        weights = gamma ** np.arange(t, -1, -1.0)
        weights[1:] *= 1 - gamma
        path.append(maximise(weights @ np.array(history)))
    return np.array(path[1:])


def right_float32_with_spare_draws(impute, statistics, maximise, start, gamma, steps, rng):
    path, s = np.full(steps + 1, start, dtype=np.float32), statistics(impute(start, np.random))
    for t in range(steps):
        kept = gamma if t else 0
        new = statistics(impute(path[t], np.random))
        s = [kept * a + (1 - kept) * b for a, b in zip(s, new)]
        path[t + 1] = maximise(s)
    return path[1:]


def wrong_gamma_on_the_new_draw(impute, statistics, maximise, start, gamma, steps, rng):
    return right_in_place(impute, statistics, maximise, start, 1 - gamma, steps, rng)


def wrong_first_step_has_a_past(impute, statistics, maximise, start, gamma, steps, rng):
    s, path = statistics(impute(start, rng)), [start]
    for _ in range(steps):
        s = gamma * s + (1 - gamma) * statistics(impute(path[-1], rng))
        path.append(maximise(s))
    return path[1:]


def wrong_shares_do_not_sum_to_one(impute, statistics, maximise, start, gamma, steps, rng):
    s, path = 0, [start]
    for _ in range(steps):
        s = gamma * s + statistics(impute(path[-1], rng))
        path.append(maximise(s))
    return path[1:]
