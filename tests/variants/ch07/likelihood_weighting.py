import numpy as np


def right_loops_with_floats(parents, tables, evidence, n, rng):
    samples, weights = np.zeros((n, len(tables))), np.ones(n)
    for k in range(n):
        for i, table in enumerate(tables):
            row = table[tuple(int(samples[k, p]) for p in parents[i])]
            if i in evidence:
                samples[k, i] = evidence[i]
                weights[k] *= row[evidence[i]]
            else:
                samples[k, i] = rng.choice(len(row), p=row)
    return samples, weights


def right_stops_at_weight_zero(parents, tables, evidence, n, rng):
    def one():
        x, w = [-1] * len(tables), 1.0
        for i, row in enumerate(tables):
            for p in parents[i]:
                row = row[x[p]]
            x[i] = evidence[i] if i in evidence else int(row.cumsum().searchsorted(rng.random()))
            w *= row[x[i]] if i in evidence else 1
            if w == 0:
                break
        return x, w

    return tuple(zip(*[one() for _ in range(n)]))


def right_logs_in_float32(parents, tables, evidence, n, rng):
    columns, log_w = [], np.zeros(n, dtype=np.float32)
    for i, table in enumerate(tables):
        logs = np.log(table + 1e-12)[tuple(columns[p] for p in parents[i])]
        if i in evidence:
            columns.append(np.full(n, evidence.pop(i)))
            log_w += logs[..., columns[i][0]]
        else:
            columns.append((logs + np.random.gumbel(size=(n, table.shape[-1]))).argmax(axis=1))
    return np.array(columns).T, np.exp(log_w)


def wrong_weights_normalised(parents, tables, evidence, n, rng):
    x, w = right_logs_in_float32(parents, tables, evidence, n, rng)
    return x, w / w.sum()


def wrong_weight_not_reset(parents, tables, evidence, n, rng):
    x, w = right_logs_in_float32(parents, tables, evidence, n, rng)
    return x, np.cumprod(w)


def wrong_weights_of_other_rows(parents, tables, evidence, n, rng):
    x, w = right_logs_in_float32(parents, tables, evidence, n, rng)
    return x, np.roll(w, 1)
