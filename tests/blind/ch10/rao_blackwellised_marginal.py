"""Model-written from the text of the exercise alone."""

import math
from collections import Counter

import numpy as np


def right_whole_joint_counter(parents, tables, samples, variable):
    size = tables[variable].shape[-1]
    total = [0.0] * size
    for row, times in Counter(map(tuple, samples.tolist())).items():
        joint = []
        for k in range(size):
            x = row[:variable] + (k,) + row[variable + 1 :]
            joint.append(
                math.prod(t[(*(x[p] for p in parents[i]), x[i])] for i, t in enumerate(tables))
            )
        total = [t + times * p / sum(joint) for t, p in zip(total, joint)]
    return [t / len(samples) for t in total]


def right_logs_float32(parents, tables, samples, variable):
    logs = np.zeros((tables[variable].shape[-1], len(samples)))
    for k in range(len(logs)):
        samples[:, variable] = k
        for i, family in enumerate(parents):
            if variable in (*family, i):
                with np.errstate(divide="ignore"):
                    logs[k] += np.log(tables[i][tuple(samples[:, [*family, i]].T)])
    return np.exp(logs - np.logaddexp.reduce(logs)).astype(np.float32).mean(axis=1)
