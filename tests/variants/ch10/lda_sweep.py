import random
from collections import Counter

import numpy as np


def right_count_tables_in_place(words, documents, topics, n_topics, n_words, alpha, beta, rng):
    by_document, by_word = np.zeros((documents.max() + 1, n_topics)), np.zeros((n_words, n_topics))
    for w, d, k in zip(words, documents, topics):
        by_document[d, k] += 1
        by_word[w, k] += 1
    for i, (w, d) in enumerate(zip(words, documents)):
        by_document[d, topics[i]] -= 1
        by_word[w, topics[i]] -= 1
        p = (by_document[d] + alpha) * (by_word[w] + beta) / (by_word + beta).sum(axis=0)
        topics[i] = rng.choice(n_topics, p=p / p.sum())
        by_document[d, topics[i]] += 1
        by_word[w, topics[i]] += 1
    return topics


def right_recounts_in_lists(words, documents, topics, n_topics, n_words, alpha, beta, rng):
    w, d, z = words.tolist(), documents.tolist(), topics.tolist()
    for i in range(len(z)):
        z[i] = None
        pairs, mates = list(zip(w, z)), list(zip(d, z))
        weights = [
            (mates.count((d[i], k)) + alpha)
            * (pairs.count((w[i], k)) + beta)
            / (z.count(k) + n_words * beta + 1e-12)
            for k in range(n_topics)
        ]
        z[i] = random.choices(range(n_topics), weights)[0]
    return z


def right_exponential_race(words, documents, topics, n_topics, n_words, alpha, beta, rng):
    keys = [(("d", d), ("w", w), "all") for d, w in zip(documents.tolist(), words.tolist())]
    z, clocks = topics.tolist(), rng.exponential(size=(len(words), n_topics)).tolist()
    n = Counter((key, k) for own, k in zip(keys, z) for key in own)
    for i, (d, w, every) in enumerate(keys):
        for key in keys[i]:
            n[key, z[i]] -= 1
        times = [
            clock * (n[every, k] + n_words * beta) / (n[d, k] + alpha) / (n[w, k] + beta)
            for k, clock in enumerate(clocks[i])
        ]
        z[i] = times.index(min(times))
        for key in keys[i]:
            n[key, z[i]] += 1
    return np.float32(z)


def wrong_priors_swapped(words, documents, topics, n_topics, n_words, alpha, beta, rng):
    return right_recounts_in_lists(words, documents, topics, n_topics, n_words, beta, alpha, rng)


def wrong_token_skipped(words, documents, topics, *rest):
    return [*right_recounts_in_lists(words, documents, topics, *rest)[:-1], topics[-1]]
