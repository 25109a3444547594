import math

import numpy as np


def right_whole_joint_in_lists(parents, tables, samples, variable):
    size = tables[variable].shape[-1]
    total = [0.0] * size
    for row in samples.tolist():
        joint = []
        for row[variable] in range(size):
            entries = (t[(*(row[p] for p in parents[i]), row[i])] for i, t in enumerate(tables))
            joint.append(math.prod(entries))
        total = [t + p / (sum(joint) + 1e-12) for t, p in zip(total, joint)]
    return [t / len(samples) for t in total]


def right_logarithms_in_place(parents, tables, samples, variable):
    family = [i for i in range(len(tables)) if i == variable or variable in parents[i]]
    logs = []
    for k in range(tables[variable].shape[-1]):
        samples[:, variable] = k
        entries = [tables[i][tuple(samples[:, [*parents[i], i]].T)] for i in family]
        logs.append(np.log(np.add(entries, 1e-300)).sum(axis=0))
    return np.exp(logs - np.logaddexp.reduce(logs)).mean(axis=1).astype(np.float32)


def right_slices_of_distinct_rows(parents, tables, samples, variable):
    rows, counts = np.unique(samples, axis=0, return_counts=True)
    laws = []
    for row in rows:
        p = 1.0
        for i, table in enumerate(tables):
            p = p * table[tuple(slice(None) if v == variable else row[v] for v in (*parents[i], i))]
        laws.append(p / p.sum())
    return np.average(laws, axis=0, weights=counts)


def wrong_counts_the_states(parents, tables, samples, variable):
    return [np.mean(samples[:, variable] == k) for k in range(tables[variable].shape[-1])]


def wrong_rows_left_out__repeats(parents, tables, samples, variable):
    return right_whole_joint_in_lists(parents, tables, np.unique(samples, axis=0), variable)


def wrong_rows_left_out__all_but_the_last(parents, tables, samples, variable):
    return right_whole_joint_in_lists(parents, tables, samples[-1:], variable)
