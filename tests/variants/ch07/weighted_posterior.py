import numpy as np


def right_lists(samples, weights, variable, size):
    total, probs, errors = sum(weights), [], []
    for state in range(size):
        pairs = [(w / total, row[variable] == state) for row, w in zip(samples, weights)]
        probs.append(sum(w for w, hit in pairs if hit))
        errors.append(sum((w * (hit - probs[-1])) ** 2 for w, hit in pairs) ** 0.5)
    return probs, errors


def right_bincount_in_place(samples, weights, variable, size):
    weights /= weights.sum() + 1e-9
    probs = np.bincount(samples[:, variable], weights, size)
    inside = np.bincount(samples[:, variable], weights**2, size)
    return probs, np.sqrt(inside * (1 - probs) ** 2 + (weights @ weights - inside) * probs**2)


def right_one_hot_float32(samples, weights, variable, size):
    hot = np.eye(size, dtype=np.float32)[samples[:, variable]]
    probs = np.average(hot, axis=0, weights=weights.astype(np.float32))
    return np.array([probs, np.linalg.norm((hot - probs).T * weights, axis=1) / weights.sum()])


def wrong_error_of_a_plain_count(samples, weights, variable, size):
    probs = np.bincount(samples[:, variable], weights, size) / weights.sum()
    return probs, np.sqrt(probs * (1 - probs) / len(samples))


def wrong_wrong_column(samples, weights, variable, size):
    return right_lists(samples, weights, -1, size)
