"""Model-written from the text of the exercise alone, and model-labelled."""

import math
import numpy as np


def right_unique_rows_slices(parents, tables, samples, variable):
    rows, times = np.unique(samples, axis=0, return_counts=True)
    laws = []
    for row in rows:
        index = [slice(None) if v == variable else int(s) for v, s in enumerate(row)]
        w = math.prod(
            t[tuple(index[v] for v in (*parents[i], i))]
            for i, t in enumerate(tables)
            if variable in (*parents[i], i)
        )
        laws.append(w / w.sum())
    return np.average(laws, axis=0, weights=times)


def wrong_ignores_the_children__ignores_children(parents, tables, samples, variable):
    """Averages only the variable's own table row, ignoring its children."""
    return np.mean(
        [tables[variable][tuple(row[p] for p in parents[variable])] for row in samples], axis=0
    )


def wrong_normalises_after_averaging__normalise_after_mean(parents, tables, samples, variable):
    """Sums the blanket products over the rows and normalises only at the end."""
    family = [variable] + [i for i, ps in enumerate(parents) if variable in ps]
    total = np.zeros(tables[variable].shape[-1])
    for k in range(len(total)):
        samples[:, variable] = k
        w = np.ones(len(samples))
        for i in family:
            w *= tables[i][tuple(samples[:, [*parents[i], i]].T)]
        total[k] = w.mean()
    return total / total.sum()


def wrong_ignores_the_children__child_uses_sampled_state(parents, tables, samples, variable):
    """Looks up the children's entries at the sampled state rather than at k, so they cancel."""
    K = tables[variable].shape[-1]
    answer = [0.0] * K
    for row in samples.tolist():
        scores = []
        for k in range(K):
            p = tables[variable][tuple(row[u] for u in parents[variable]) + (k,)]
            for c in range(len(parents)):
                if variable in parents[c]:
                    p *= tables[c][tuple(row[u] for u in parents[c]) + (row[c],)]
            scores.append(p)
        for k in range(K):
            answer[k] += scores[k] / sum(scores) / len(samples)
    return np.array(answer)


def wrong_one_child_only__last_child_only(parents, tables, samples, variable):
    """Overwrites the children's likelihood instead of multiplying, so only the last child counts."""

    def entry(i, x):
        return tables[i][tuple(x[list(parents[i]) + [i]])]

    kids = [i for i in range(len(tables)) if variable in parents[i]]
    out = np.zeros((len(samples), tables[variable].shape[-1]))
    for r, k in np.ndindex(out.shape):
        x = samples[r].copy()
        x[variable] = k
        likelihood = 1.0
        for c in kids:
            likelihood = entry(c, x)
        out[r, k] = entry(variable, x) * likelihood
    return (out / out.sum(1, keepdims=True)).mean(0)
