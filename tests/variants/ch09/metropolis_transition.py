import numpy as np


def right_loops(weights, proposal):
    k = len(weights)
    rows = [[0.0] * k for _ in range(k)]
    for i in range(k):
        for j in range(k):
            there, back = weights[i] * proposal[i][j], weights[j] * proposal[j][i]
            alpha = 1 if there == 0 else min(1, back / there)
            rows[i][j] += proposal[i][j] * alpha
            rows[i][i] += proposal[i][j] * (1 - alpha)
    return rows


def right_smaller_flow_in_place(weights, proposal):
    flow = np.diag(weights) @ proposal
    live = weights > 0
    proposal[live] = np.minimum(flow, flow.T)[live] / (weights[live, None] + 1e-12)
    np.fill_diagonal(proposal, 0)
    np.fill_diagonal(proposal, 1 - proposal.sum(axis=1))
    return proposal


def right_logs_in_float32(weights, proposal):
    with np.errstate(all="ignore"):
        logs = np.log(weights[:, None] * proposal).astype(np.float32)
        moves = proposal * np.exp(np.fmin(0, logs.T - logs))
    return (moves + np.diag(1 - moves.sum(axis=1))).astype(np.float32)


def wrong_own_proposal_lost(weights, proposal):
    matrix = np.array(right_loops(weights, proposal))
    np.fill_diagonal(matrix, np.diag(matrix) - np.diag(proposal))
    return matrix


def wrong_accepts_too_seldom__barker(weights, proposal):
    flow = weights[:, None] * proposal
    moves = proposal * flow.T / (flow + flow.T + 1e-300)
    return moves + np.diag(1 - moves.sum(axis=1))
