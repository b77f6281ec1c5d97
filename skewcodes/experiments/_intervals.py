"""Exact (Clopper-Pearson) confidence intervals. SciPy has them, but passagemath lacks SciPy."""

from __future__ import annotations

import math

import numpy as np


def clopper_pearson(count: int, trials: int, confidence: float) -> tuple[float, float]:
    """Return the probabilities under which ``count`` events in ``trials`` are not surprising."""
    tail = (1 - confidence) / 2
    return _lower_end(count, trials, tail), 1 - _lower_end(trials - count, trials, tail)


def among_errors(count: int, errors: int, trials: int, confidence: float) -> tuple[float, float]:
    """
    Return an interval for one kind of error, in a run that may have stopped at its last error.

    The rate is that of all errors, times the share of this kind. For the first, the usual interval
    holds that of the negative binomial law, and so stays valid. However the run ends, ``count`` is
    binomial among the errors. The two ends on one side are both right with the product of their
    probabilities.
    """
    each = 2 * math.sqrt((1 + confidence) / 2) - 1
    rate, share = clopper_pearson(errors, trials, each), clopper_pearson(count, errors, each)
    return rate[0] * share[0], rate[1] * share[1]


def _lower_end(k: int, n: int, tail: float) -> float:
    """Return the p for which at least k events in n trials have the probability ``tail``."""
    if k == 0:
        return 0.0
    # For p <= k/n the terms of the tail fall so fast that ten standard deviations are enough.
    j = np.arange(k, min(n, k + 50 + 10 * math.isqrt(k)), dtype=float)
    ratios = (n - j) / (j + 1)
    log_binomial = math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
    low, high = 0.0, k / n
    while low < (p := (low + high) / 2) < high:
        first = math.exp(log_binomial + k * math.log(p) + (n - k) * math.log1p(-p))
        if first * (1 + np.cumprod(ratios * (p / (1 - p))).sum()) < tail:
            low = p
        else:
            high = p
    return low
