"""Stern's method: halves of light words that agree in a few places are found by sorting."""

from __future__ import annotations

from math import comb, isqrt, log
from random import Random

import numpy as np

from skewcodes._steps import CALL, Work
from skewcodes.arrays import (
    Systematic,
    pack,
    packed_distances,
)
from skewcodes.metrics.distance._methods._halves import (
    Multiples,
    differences,
    gathered,
    halves_of,
)
from skewcodes.metrics.distance._methods._lightest import Lightest

_COLLIDING = 2**17  # halves on one side


def offer_collisions(code: Systematic, best: Lightest, random: Random) -> Work[None]:
    """Offer the lightest word with four symbols in the message and zeros in a few more places."""
    arithmetic, (k, n), order = code.arithmetic, code.rows.shape, code.arithmetic.order
    half = min(k // 2, isqrt(2 * _COLLIDING) // (order - 1))
    window = min(round(log(comb(half, 2) * (order - 1) ** 2, order)), 32, (n - k) // 2)
    chosen = random.sample(range(k), 2 * half)
    matrix = code.rows[chosen][:, random.sample(code.others(), n - k)]
    multiples = Multiples(arithmetic, matrix, order - 1)
    places = np.zeros((1, n - k), int)
    places[0, :window] = 1
    mask = pack(2, places)[0, 0, 0]
    sides, keys = [], []
    for start in 0, half:
        pairs = [range(start, start + half - 1), range(start + 1, start + half)]
        halves = next(gathered(multiples, halves_of(multiples, multiples.words, pairs, not start)))
        key = np.zeros(len(halves.rows), np.uint64)
        for plane in halves.sums[0]:
            key = (key + (plane & mask)) * np.uint64(0x9E3779B97F4A7C15)
            key ^= key >> np.uint64(32)
        sides.append(halves._replace(rows=np.array(chosen)[halves.rows]))
        keys.append(key)
    by_key = [np.argsort(key) for key in keys]
    wanted, present = (key[at] for key, at in zip(keys, by_key))
    firsts = np.searchsorted(present, wanted)
    counts = np.minimum(np.searchsorted(present, wanted, side="right") - firsts, 8)
    i = by_key[0].repeat(counts)
    j = by_key[1][np.arange(len(i)) + (firsts + counts - counts.cumsum()).repeat(counts)]
    if len(i):
        weights = packed_distances(sides[0].sums.take(i, axis=2), sides[1].sums.take(j, axis=2))
        at = np.array([weights.argmin()])
        best.offer(differences(code, sides[0], i[at], sides[1], j[at]))
    each = 150 if order % 2 == 0 else 150 + 4 * (n - k)
    yield 200 * CALL + (len(wanted) + len(present)) * each + multiples.words.size
