import numpy as np


def right_loops(parents, tables, allowed, n, rng):
    samples, weights = np.zeros((n, len(tables)), dtype=int), np.ones(n)
    for k, x in enumerate(samples):
        for i, table in enumerate(tables):
            states = list(allowed.get(i, range(table.shape[-1])))
            probs = table[tuple(x[p] for p in parents[i])][states]
            weights[k] *= probs.sum()
            if weights[k] == 0:
                break
            x[i] = rng.choice(states, p=probs / probs.sum())
    return samples, weights


def right_tables_changed_in_place(parents, tables, allowed, n, rng):
    columns, weights = [], np.ones(n, dtype=np.float32)
    for i, table in enumerate(tables):
        if i in allowed:
            table[..., [s for s in range(table.shape[-1]) if s not in allowed[i]]] = 0
        rows = table[tuple(columns[p] for p in parents[i])]
        weights *= rows.sum(axis=-1)
        cdf = (rows / (rows.sum(axis=-1, keepdims=True) + 1e-12)).cumsum(axis=-1)
        columns.append((rng.random((n, 1)) < cdf).argmax(axis=1))
    return np.column_stack(columns).astype(float), weights


def right_ratio_of_densities(parents, tables, allowed, n, rng, uniform=False):
    x, p, q = np.zeros((n, len(tables)), dtype=int), np.ones(n), np.ones(n)
    for i, table in enumerate(tables):
        states = np.array(allowed.get(i, range(table.shape[-1])))
        rows = table[tuple(x[:, parents[i]].T)][..., states] * np.ones((n, 1))
        proposal = np.ones_like(rows) if uniform and i in allowed else rows + 1e-30
        proposal /= proposal.sum(axis=1, keepdims=True)
        pick = rng.multinomial(1, proposal).argmax(axis=1)
        x[:, i] = states[pick]
        p, q = p * rows[range(n), pick], q * proposal[range(n), pick]
    return x.tolist(), (p / q).tolist()


def wrong_uniform_among_the_allowed__with_its_own_weights(parents, tables, allowed, n, rng):
    return right_ratio_of_densities(parents, tables, allowed, n, rng, uniform=True)


def wrong_one_allowed_state_only(parents, tables, allowed, n, rng):
    first = {i: states[:1] for i, states in allowed.items()}
    return right_tables_changed_in_place(parents, tables, first, n, rng)


def wrong_weight_after_rescaling(parents, tables, allowed, n, rng):
    x, weights = right_tables_changed_in_place(parents, tables, allowed, n, rng)
    return x, weights > 0
