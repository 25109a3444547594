"""Model-written from the text of the exercise alone."""

import math
from decimal import Decimal

import numpy as np


def right_decimal(log_weights):
    ws = [Decimal(float(v)).exp() for v in log_weights if v > -math.inf]
    return float(sum(ws) ** 2 / sum(w * w for w in ws))


def right_coefficient_of_variation(log_weights):
    w = np.exp(log_weights - np.logaddexp.reduce(log_weights)).astype(np.float32)
    return len(w) / (1 + w.var() / w.mean() ** 2)
