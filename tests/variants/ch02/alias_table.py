from collections import deque
from fractions import Fraction

import numpy as np


def right_shortest_from_tallest(probs):
    k = len(probs)
    height, unfinished = probs * k, np.ones(k, dtype=bool)
    keep, alias = np.ones(k), np.full(k, -1)
    for _ in range(k - 1):
        j = np.where(unfinished, height, np.inf).argmin()
        unfinished[j] = False
        alias[j] = np.where(unfinished, height, -np.inf).argmax()
        keep[j] = height[j]
        height[alias[j]] -= 1 - height[j]
    return keep, alias


def right_exact_fractions_in_queues(probs):
    shares = [Fraction(p) for p in probs]
    scale = len(shares) / sum(shares)
    height, alias = [share * scale for share in shares], [0] * len(shares)
    short = deque(j for j, h in enumerate(height) if h < 1)
    tall = deque(j for j, h in enumerate(height) if h > 1)
    while short:
        j = short.popleft()
        alias[j] = tall[0]
        height[tall[0]] -= 1 - height[j]
        if height[tall[0]] < 1:
            short.append(tall.popleft())
        elif height[tall[0]] == 1:
            tall.popleft()
    return [height, alias]


def right_float32_heights_as_keep(probs):
    keep, alias = (probs / probs.mean()).astype(np.float32), np.arange(len(probs))
    short, tall = list(np.flatnonzero(keep <= 1)), list(np.flatnonzero(keep > 1))
    while short and tall:
        j = short.pop()
        alias[j] = tall[-1]
        keep[tall[-1]] += keep[j] - 1
        if keep[tall[-1]] <= 1:
            short.append(tall.pop())
    return keep, alias


def wrong_donor_stays_tall(probs):
    height = probs * len(probs)
    keep, alias = np.ones(len(probs)), np.arange(len(probs))
    tall = np.flatnonzero(height >= 1)
    for j in np.flatnonzero(height < 1) if len(tall) else []:
        keep[j], alias[j] = height[j], tall[-1]
    return keep, alias


def wrong_trusts_exact_arithmetic(probs):
    height, alias = list(probs * len(probs)), [0] * len(probs)
    short = [j for j, h in enumerate(height) if h < 1]
    tall = [j for j, h in enumerate(height) if h >= 1]
    while short:
        j, donor = short.pop(), tall.pop()
        alias[j] = donor
        height[donor] -= 1 - height[j]
        (short if height[donor] < 1 else tall).append(donor)
    return height, alias
