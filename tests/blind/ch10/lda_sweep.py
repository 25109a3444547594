"""Model-written from the text of the exercise alone."""

import random

import numpy as np


def right_recount_lists(words, documents, topics, n_topics, n_words, alpha, beta, rng):
    source = random.Random(int(rng.integers(2**62)))
    w, d, z = words.tolist(), documents.tolist(), topics.tolist()
    for i in range(len(z)):
        weights = []
        for k in range(n_topics):
            others = [j for j in range(len(z)) if j != i and z[j] == k]
            here = sum(d[j] == d[i] for j in others)
            alike = sum(w[j] == w[i] for j in others)
            weights.append((here + alpha) * (alike + beta) / (len(others) + n_words * beta))
        z[i] = source.choices(range(n_topics), weights)[0]
    return z


def right_one_hot_gumbel(words, documents, topics, n_topics, n_words, alpha, beta, rng):
    hot = np.eye(n_topics, dtype=np.float32)[topics]
    for i, noise in enumerate(rng.gumbel(size=hot.shape)):
        hot[i] = 0
        score = np.log(hot[documents == documents[i]].sum(0) + alpha)
        score += np.log(hot[words == words[i]].sum(0) + beta) - np.log(hot.sum(0) + n_words * beta)
        hot[i, np.argmax(score + noise)] = 1
    return hot.argmax(axis=1)
