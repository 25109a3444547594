import random

import numpy as np


def right_one_path_at_a_time(transition, start, end, length, n, rng):
    powers = [np.linalg.matrix_power(transition, m) for m in range(length)]
    paths = []
    for _ in range(n):
        path = [start]
        for left in range(length - 2, -1, -1):
            weights = transition[path[-1]] * powers[left][:, end]
            path.append(rng.choice(len(weights), p=weights / weights.sum()))
        paths.append(path)
    return paths


def right_backwards_from_the_end(transition, start, end, length, n, rng):
    laws = [np.eye(len(transition))[start]]
    for _ in range(length - 2):
        laws.append(laws[-1] @ transition)
    paths = np.full((n, length), end)
    for t in reversed(range(length - 1)):
        weights = (laws[t] * transition.T[paths[:, t + 1]]).astype(np.float32)
        paths[:, t] = (weights / rng.exponential(size=weights.shape)).argmax(axis=1)
    return paths


def right_by_halving(transition, start, end, length, n, rng):
    powers = [np.linalg.matrix_power(transition, m) for m in range(length)]

    def between(i, j, moves):
        if moves == 1:
            return []
        half = moves // 2
        weights = powers[half][i] * powers[moves - half][:, j]
        (middle,) = random.choices(range(len(weights)), weights.tolist())
        return [*between(i, middle, half), middle, *between(middle, j, moves - half)]

    return [[start, *between(start, end, length - 1), end] for _ in range(n)]


def wrong_end_pasted_on(transition, start, end, length, n, rng):
    columns = [np.full(n, start)]
    for _ in range(length - 2):
        columns.append(rng.multinomial(1, transition[columns[-1]]).argmax(axis=1))
    return np.column_stack([*columns, np.full(n, end)])


def wrong_unnamed__half_the_paths_twice(transition, start, end, length, n, rng):
    half = right_backwards_from_the_end(transition, start, end, length, (n + 1) // 2, rng)
    return np.vstack([half, half])[:n]


def wrong_unnamed__race_that_is_exact_only_between_two(transition, start, end, length, n, rng):
    paths = np.full((n, length), start)
    for t in range(1, length):
        ahead = np.linalg.matrix_power(transition, length - 1 - t)[:, end]
        weights = transition[paths[:, t - 1]] * ahead
        paths[:, t] = (weights * rng.exponential(size=weights.shape)).argmax(axis=1)
    return paths
