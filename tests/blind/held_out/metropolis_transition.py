"""Model-written from the text of the exercise alone, and model-labelled."""

import bisect
import itertools
import math

import numpy as np


def right_symmetric_flow(weights, proposal):
    w = np.asarray(weights, dtype=float)[:, None]
    flow = w * proposal
    A = np.divide(np.minimum(flow, flow.T), w, out=np.array(proposal, dtype=float), where=w > 0)
    return A + np.diag((proposal - A).sum(1))


def wrong_hastings_ratio_omitted__no_hastings_correction(weights, proposal):
    """Accepts by the ratio of weights alone, as if the proposal were symmetric."""
    k = len(weights)
    A = np.zeros((k, k))
    for i in range(k):
        for j in range(k):
            if i != j:
                A[i, j] = proposal[i, j] * (
                    weights[j] / weights[i] if weights[j] < weights[i] else 1
                )
        A[i, i] = 1 - A[i].sum()
    return A


def wrong_own_proposal_lost__diagonal_counted_in_row(weights, proposal):
    """Sets the diagonal to 1 minus the whole row, which loses the self-proposal."""
    rows = []
    for i, wi in enumerate(weights):
        row = []
        for j, wj in enumerate(weights):
            there, back = wi * proposal[i][j], wj * proposal[j][i]
            row.append(proposal[i][j] * (back / there if there > back else 1.0))
        row[i] = 1 - sum(row)
        rows.append(row)
    return np.array(rows)


def wrong_weight_zero_mishandled__zero_over_zero_rejected(weights, proposal):
    """Turns 0/0 into 0, so a state of weight 0 rejects moves with no flow back."""
    F = weights[:, None] * proposal
    with np.errstate(all="ignore"):
        A = proposal * np.nan_to_num(np.minimum(1, F.T / F))
    np.fill_diagonal(A, 0)
    np.fill_diagonal(A, 1 - A.sum(axis=1))
    return A


def wrong_hastings_ratio_inverted__proposal_ratio_inverted(weights, proposal):
    """Puts the forward proposal on top of the ratio and the reverse one underneath."""

    def accept(i, j):
        top, bottom = weights[j] * proposal[i, j], weights[i] * proposal[j, i]
        return 1.0 if bottom == 0 else min(1.0, top / bottom)

    M = np.zeros(proposal.shape)
    for i, j in itertools.permutations(range(len(weights)), 2):
        M[i, j] = proposal[i, j] * accept(i, j)
    return M + np.diag(1 - M.sum(1))
