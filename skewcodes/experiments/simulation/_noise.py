"""The errors of Sage's channels, drawn for many words at once."""

from __future__ import annotations

import math

import numpy as np
from sage.coding.channel import (
    Channel,
    ErrorErasureChannel,
    QarySymmetricChannel,
    StaticErrorRateChannel,
)

from skewcodes._checks import brief, integer
from skewcodes._types import Array
from skewcodes.arrays import Symbols


class Noise:
    """The law of a channel. Each wrong symbol is equally likely, as it is in Sage."""

    def __init__(self, channel: Channel) -> None:
        kind = type(channel)  # a subclass may do anything
        if kind not in (QarySymmetricChannel, StaticErrorRateChannel, ErrorErasureChannel):
            raise ValueError(
                "batch=True needs Sage's own QarySymmetricChannel, StaticErrorRateChannel or "
                f"ErrorErasureChannel, but channel is a {kind.__name__}; pass batch=False"
            )
        self._length = int(channel.input_space().dimension())
        self._probability = self._erasures = None
        if kind is QarySymmetricChannel:
            self._probability = float(channel.error_probability())
        else:
            self._errors = _range("errors", channel.number_errors())
        if kind is ErrorErasureChannel:
            self._erasures = _range("erasures", channel.number_erasures())

    def __call__(
        self, symbols: Symbols, rng: np.random.Generator, words: int
    ) -> tuple[Array, Array | None]:
        """Return what is added to each word, and the mask of its erasures."""
        size, erased = words * self._length, None
        if self._probability is not None:
            places = _each_by_chance(rng, size, self._probability)
        else:
            wrong = rng.integers(*self._errors, words, endpoint=True)
            hit = wrong
            if self._erasures is not None:
                hit = wrong + rng.integers(*self._erasures, words, endpoint=True)
            drawn = _distinct(rng, words, self._length, int(hit.max()))
            turn = np.arange(len(drawn))[:, None]
            places = drawn[turn < wrong]
            if self._erasures is not None:
                erased = np.zeros((words, self._length), bool)
                erased.reshape(-1)[drawn[(wrong <= turn) & (turn < hit)]] = True
        errors = np.zeros(size, symbols.dtype)
        errors[places] = _nonzero(symbols, rng, len(places))
        return errors.reshape(words, self._length), erased


def _range(name: str, ends: tuple[int, int]) -> tuple[int, int]:
    low, high = (integer(f"the number of {name} of channel", end, 0) for end in ends)
    if low > high:
        raise ValueError(f"channel must give its least number of {name} first, not {brief(ends)}")
    return low, high


def _each_by_chance(rng: np.random.Generator, size: int, probability: float) -> Array:
    """Return the places that a coin picks. Its gaps are drawn, so rare errors cost little."""
    if probability >= 1:
        return np.arange(size)
    rate, found, last = max(-math.log1p(-probability), 1e-300), [], -1
    while last < size:
        expected = (size - last) * probability
        waits = rng.standard_exponential(int(expected + 4 * math.sqrt(expected)) + 1)
        found.append(last + np.cumsum(np.minimum(waits / rate, size).astype(np.intp) + 1))
        last = int(found[-1][-1])
    places = np.concatenate(found)
    return places[: places.searchsorted(size)]


def _distinct(rng: np.random.Generator, words: int, length: int, count: int) -> Array:
    """Return ``count`` rows of places in a flat array of words: a partial shuffle of each word."""
    unused = np.tile(np.arange(length, dtype=np.min_scalar_type(length)), (words, 1))
    flat, starts = unused.reshape(-1), np.arange(0, words * length, length)
    drawn = np.empty((count, words), np.intp)
    for i, row in enumerate(drawn):
        picked = starts + rng.integers(i, length, words, np.uint32)
        np.add(starts, flat.take(picked), row)
        flat[picked] = unused[:, i].copy()
    return drawn


def _nonzero(symbols: Symbols, rng: np.random.Generator, count: int) -> Array:
    if symbols.dtype != object:
        return rng.integers(1, symbols.order - 1, count, symbols.dtype, endpoint=True)
    values = symbols.random(rng, count)
    while len(zeros := np.flatnonzero(values == 0)):
        values[zeros] = symbols.random(rng, len(zeros))
    return values
