import random

import numpy as np


def right_loops(parents, tables, n, rng):
    samples = np.zeros((n, len(tables)))
    for x in samples:
        for i, table in enumerate(tables):
            row = table[tuple(int(x[p]) for p in parents[i])]
            x[i] = rng.choice(len(row), p=row)
    return samples


def right_lists_and_random(parents, tables, n, rng):
    samples = []
    for _ in range(n):
        x = []
        for mine, row in zip(parents, tables):
            for p in mine:
                row = row[x[p]]
            x.append(random.choices(range(len(row)), row.tolist())[0])
        samples.append(x)
    return samples


def right_gumbel_with_spare_draws(parents, tables, n, rng):
    columns = []
    for mine, table in zip(parents, tables):
        logs = np.log(table + 1e-300)[tuple(columns[p] for p in mine)]
        columns.append((logs + rng.gumbel(size=(n + 3, table.shape[-1]))).argmax(axis=1))
    return np.column_stack(columns)[3:].astype(np.float32)


def wrong_parents_sorted(parents, tables, n, rng):
    columns = []
    for mine, table in zip(parents, tables):
        rows = table[tuple(c for j, c in enumerate(columns) if j in mine)]
        columns.append((rng.random((n, 1)) < rows.cumsum(axis=-1)).argmax(axis=1))
    return np.column_stack(columns)


def wrong_no_cumulative_sum(parents, tables, n, rng):
    columns = []
    for mine, table in zip(parents, tables):
        rows = table[tuple(columns[p] for p in mine)]
        columns.append((rng.random((n, 1)) < rows).argmax(axis=1))
    return np.column_stack(columns)


def wrong_rows_in_order(parents, tables, n, rng):
    return sorted(right_gumbel_with_spare_draws(parents, tables, n, rng).tolist())
