"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_random_maps(initial, transition, n, rng):
    k = len(initial)
    maps = np.column_stack([rng.choice(k, size=n - 1, p=row) for row in transition])
    first = int(rng.choice(k, p=initial))
    return list(itertools.accumulate(maps, lambda s, m: int(m[s]), initial=first))


def wrong_first_state_dropped__first_state_dropped(initial, transition, n, rng):
    """Moves before recording, so the path starts one step after the initial draw."""
    state = rng.choice(len(initial), p=initial)
    path = []
    for _ in range(n):
        state = rng.choice(len(initial), p=transition[state])
        path.append(state)
    return np.array(path)


def wrong_independent_marginals__propagates_marginal(initial, transition, n, rng):
    """Draws each state from its marginal law, ignoring the state drawn before."""
    law = np.array(initial, dtype=float)
    out = np.zeros(n, dtype=int)
    for t in range(n):
        out[t] = rng.choice(law.size, p=law)
        law = law @ transition
    return out


def wrong_state_not_updated__current_never_updated(initial, transition, n, rng):
    """Every later state is drawn from the row of the first state."""
    states = list(range(len(initial)))
    current = rng.choice(states, p=initial)
    chain = [current]
    while len(chain) < n:
        nxt = rng.choice(states, p=transition[current])
        chain.append(nxt)
    return chain


def wrong_start_not_drawn__argmax_start(initial, transition, n, rng):
    """Starts in the most probable initial state rather than drawing it."""
    cdf = np.cumsum(transition, axis=1)[:, :-1]
    x = [int(np.argmax(initial))]
    for u in rng.random(n - 1):
        x.append(int((u >= cdf[x[-1]]).sum()))
    return np.asarray(x)
