"""
The trials of a simulation, on arrays.

The messages and errors of a batch come from the seed and the number of the batch, and are always
drawn whole. So a trial is the same however the trials are cut into tasks, and however many follow.
"""

from __future__ import annotations

import time
from functools import cached_property
from typing import NamedTuple

import numpy as np
from sage.coding.channel import Channel
from sage.coding.decoder import Decoder
from sage.coding.linear_code_no_metric import AbstractLinearCodeNoMetric
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF

from skewcodes._checks import brief, warn
from skewcodes._types import Array, Json, Vector
from skewcodes.arrays import FixedMatrix, Symbols, symbols_of
from skewcodes.decoders import rows_of
from skewcodes.experiments.simulation._noise import Noise
from skewcodes.experiments.simulation._words import Simulation
from skewcodes.fields.kinds import kind_of

# Seeded results and checkpoints depend on these three.
_SYMBOLS = 2**18  # in a batch
_FEWEST_WORDS = 2**8
_LARGEST_ORDER = 2**64  # past it, symbols are Python's integers, and a batch has the fewest words
_SLICE_SECONDS = 0.1


class _Batch(NamedTuple):
    number: int
    messages: Array
    errors: Array
    erased: Array | None


class BatchSimulation(Simulation):
    """A simulation that draws its noise with NumPy, and decodes across rows if the decoder can."""

    def __init__(
        self,
        code: AbstractLinearCodeNoMetric,
        channel: Channel,
        decoder: Decoder,
        trials: int,
        seed: int,
        stop_after: int | None = None,
    ) -> None:
        super().__init__(code, channel, decoder, trials, seed, stop_after)
        field = code.base_field()
        if not field.is_finite():
            raise ValueError(
                f"batch=True needs a code over a finite field, not over "
                f"{kind_of(field).short_name()}; pass batch=False"
            )
        self._noise = Noise(channel)
        words = _SYMBOLS // int(code.length()) if field.order() <= _LARGEST_ORDER else 0
        self._words = max(_FEWEST_WORDS, words)
        self._is_on_rows = _runs_across_rows(decoder)
        if self._is_on_rows:
            self.grain = self._words
        else:
            owner = "" if hasattr(code, "decode_array") else " of linear_code(code)"
            warn(
                f"batch=True gains little with the {brief(decoder)}, which takes one word at a "
                f"time; the decoder 'HalfDistance'{owner} runs on arrays"
            )
        # What this process has learnt. It saves work, and changes no result.
        self._slice = 64 if self._is_on_rows else 1
        self._batch: _Batch | None = None

    def description(self) -> Json:
        return {**super().description(), "batch": self._words}

    def former_descriptions(self) -> list[Json]:
        return []

    @cached_property
    def _symbols(self) -> Symbols:
        return symbols_of(self.code.base_field())

    @cached_property
    def _encoder(self) -> FixedMatrix:
        rows = self.code.generator_matrix()
        entries = self._symbols.encode(rows.list())
        return FixedMatrix(self._symbols, entries.reshape(rows.dimensions()))

    def _drawn(self, number: int) -> _Batch:
        if self._batch is None or self._batch.number != number:
            rng = np.random.Generator(np.random.PCG64(self.random_bits(128, "batch", number)))
            messages = self._symbols.random(rng, (self._words, int(self.code.dimension())))
            self._batch = _Batch(number, messages, *self._noise(self._symbols, rng, self._words))
        return self._batch

    def trial(self, number: int, hint: None) -> list[int]:
        return self.some_trials(number, number + 1, hint)[1]

    def some_trials(self, start: int, stop: int, hint: None) -> tuple[int, list[int]]:
        number, first = divmod(start, self._words)
        batch, size = self._drawn(number), min(self._slice, stop - start, self._words - first)
        rows, began = slice(first, first + size), time.perf_counter()
        sent = self._encoder(batch.messages[rows])
        received = self._symbols.add(sent, batch.errors[rows])
        erased = None if batch.erased is None else batch.erased[rows]
        if erased is not None:
            received[erased] = 0
        if not self._is_on_rows:
            failed, wrong = self._one_word(start, sent[0], received[0], erased)
        else:
            failed, wrong = self._all_words(sent, received, erased)
            is_quick = time.perf_counter() - began < _SLICE_SECONDS
            self._slice = max(self._slice, 4 * size) if is_quick else max(64, size // 2)
        if not self.stop_after:
            return start + size, [int(failed.sum()), int(wrong.sum())]
        errors = np.flatnonzero(failed | wrong)
        return start + size, (2 * (start + errors) + wrong[errors]).tolist()

    def _all_words(self, sent: Array, received: Array, erased: Array | None) -> tuple[Array, Array]:
        result = self.decoder.code().decode_array(received, self.decoder, erased)
        return result.failed, (result.codewords != sent).any(axis=1) & ~result.failed

    def _one_word(
        self, number: int, sent: Array, received: Array, erased: Array | None
    ) -> tuple[Array, Array]:
        self._seed(number)  # the decoder may draw from Sage
        word = self._vector(received)
        flags = None if erased is None else vector(GF(2), erased[0].astype(int).tolist())
        failed, wrong = self._judged(self._vector(sent), word if flags is None else (word, flags))
        return np.array([failed]), np.array([wrong])

    def _vector(self, word: Array) -> Vector:
        return self.code.ambient_space()(self._symbols.decode(word))


def _runs_across_rows(decoder: Decoder) -> bool:
    return rows_of(decoder) is not None
