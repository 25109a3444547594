"""Model-written from the text of the exercise alone."""

from fractions import Fraction
import numpy as np


def right_fractions(probs):
    exact = [Fraction(float(p)) for p in probs]
    total, k = sum(exact), len(exact)
    height = {j: k * p / total for j, p in enumerate(exact)}
    keep, alias = [1.0] * k, [-1] * k
    short = [j for j in height if height[j] < 1]
    for donor in [j for j in height if height[j] > 1]:
        while height[donor] >= 1 and short:
            j = short.pop(0)
            keep[j], alias[j] = float(height[j]), donor
            height[donor] -= 1 - height[j]
        if height[donor] < 1:
            short.append(donor)
    return keep, alias


def right_robin_hood(probs):
    k = len(probs)
    height = np.ma.array(probs * k, mask=np.zeros(k, bool))
    table = np.stack([np.ones(k), np.arange(k)])
    for _ in range(k - 1):
        poor = height.argmin()
        table[0, poor] = min(1, max(0, height[poor]))
        height[poor] = np.ma.masked
        rich = height.argmax()
        table[1, poor] = rich
        height[rich] -= 1 - table[0, poor]
    return table
