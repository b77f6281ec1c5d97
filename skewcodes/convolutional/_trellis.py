"""
Viterbi's algorithm, on all states and many frames at once.

An edge is a number whose digits in base `q` are, for each row of the encoder, its input now and at
each delay up to the degree of the row. The oldest digit of each row comes last. So the edge
``choice * states + state`` is one of those that enter ``state``.
"""

from __future__ import annotations

from itertools import product

import numpy as np

from skewcodes._steps import CALL, check_work
from skewcodes._types import Array
from skewcodes.arrays import Symbols, blocks
from skewcodes.convolutional._filters import degrees_of, trimmed
from skewcodes.work_limits import limits

_MEMORY = 2**24  # bytes of decisions, and of path weights, that are kept for the way back
_BATCH = 2**18  # weights of edges that are computed at once
_STEPS = 256  # blocks between two times that the lightest path is set to weigh nothing
_FEW = 16  # up to this many frames are traced back one by one
_EDGES = 2**24  # past this, the tables of a trellis count against the limit on states
_WAY_OUT = "use the default decoder, which repairs whole coordinates"


class _Trellis:
    """The edges of an encoder."""

    def __init__(self, symbols: Symbols, taps: Array) -> None:
        q, degrees, n = symbols.order, degrees_of(taps), taps.shape[2]
        digits = [(i, d) for i, degree in enumerate(degrees) for d in range(degree)]
        place = {digit: q**at for at, digit in enumerate([*digits, *enumerate(degrees)])}
        self.states, self.choices = q ** len(digits), q ** len(degrees)
        self.edges, self._order = self.states * self.choices, q
        self.length, self.memory = n, len(taps) - 1
        self._input_places = [place[i, 0] for i in range(len(degrees))]
        every = np.arange(q)
        self.sources, self.is_fed = np.zeros(1, np.intp), np.zeros(1, bool)
        for i, delay in place:
            self.sources = np.add.outer(every * place.get((i, delay - 1), 0), self.sources).ravel()
            self.is_fed = np.logical_or.outer((every > 0) & (not delay), self.is_fed).ravel()
        # The outputs of a few coordinates form one label, whose weights are then looked up.
        size = max(
            1, next(g for g in range(n + 1) if g == n or q ** (g + 1) > min(256, self.edges))
        )
        self._groups = [range(j, min(j + size, n)) for j in range(0, n, size)]
        self._labels = []
        for group in self._groups:
            label = np.zeros(self.edges, np.min_scalar_type(q ** len(group) - 1))
            for power, j in enumerate(group):
                output = np.zeros(1, symbols.dtype)
                for i, delay in place:
                    multiples = symbols.multiply(every.astype(symbols.dtype), taps[delay, i, [j]])
                    output = symbols.add(multiples[:, None], output[None]).ravel()
                label += output.astype(label.dtype) * label.dtype.type(q**power)
            self._labels.append(label)

    def inputs(self, edges: Array) -> Array:
        """Return the input on each edge, along a new second axis."""
        q, edges = self._order, edges.astype(np.min_scalar_type(self.edges * self._order))
        return np.stack(
            [edges // place - edges // (place * q) * q for place in self._input_places], axis=1
        )

    def distances(self, received: Array, is_known: Array | None, unit: Array) -> Array:
        """Return ``unit`` times the distance from each block to each edge; frames come last."""
        symbols, total = np.arange(self._order, dtype=received.dtype)[:, None], None
        for group, label in zip(self._groups, self._labels):
            table = np.zeros((len(received), 1, received.shape[2]), np.uint8)
            for j in group:
                differs = received[:, j, None] != symbols
                if is_known is not None:
                    differs &= is_known[:, j, None]
                table = differs.view(np.uint8)[:, :, None] + table[:, None]
                table = table.reshape(len(received), -1, received.shape[2])
            part = _looked_up(np.multiply(table, unit, dtype=unit.dtype), label)
            total = part if total is None else np.add(total, part, out=total)
        assert total is not None
        return total


def _looked_up(table: Array, labels: Array) -> Array:
    """Return ``table[:, labels]``."""
    if len(table) > 1 or len(labels) <= _BATCH // 4:
        return table.take(labels, axis=1)
    # NumPy first widens the labels, which for a large trellis must stay in the cache.
    found = np.empty((len(labels), table.shape[2]), table.dtype)
    for start in range(0, len(labels), _BATCH // 8):
        some = slice(start, start + _BATCH // 8)
        table[0].take(labels[some], 0, found[some], "clip")
    return found[None]


class _Search:
    """
    The lightest paths through a trellis, for frames in which ``message`` has room for the input.

    The axes of ``received`` are frame, time and coordinate; each row of ``columns`` picks one copy
    of the encoder, whose input goes to that row of ``rows``. All copies run as frames of their own.

    A weight keeps the choice of its last edge in its low bits, so one minimum gives both.
    """

    def __init__(
        self,
        trellis: _Trellis,
        columns: Array,
        rows: Array,
        received: Array,
        erased: Array | None,
        message: Array,
    ) -> None:
        self._trellis, self._columns, self._rows = trellis, columns, rows
        self._received, self._erased, self._message = received, erased, message
        self._width = len(received) * len(columns)
        self._bits = (trellis.choices - 1).bit_length()
        # A false start, or an input in the tail, costs more than it can ever save.
        self._penalty = trellis.length * (trellis.memory + 1) + 1
        self._steps = max(1, min(_STEPS, _BATCH // (trellis.edges * self._width)))
        tail = received.shape[1] - message.shape[1]
        heaviest = self._steps * trellis.length + (tail + 2) * (self._penalty + trellis.length)
        self._dtype = np.promote_types(np.min_scalar_type(-(heaviest << self._bits) - 1), np.int16)
        self._decision = np.min_scalar_type(trellis.choices - 1)

    def run(self) -> None:
        """Fill in the message."""
        weights = np.full((self._trellis.states, self._width), self._penalty << self._bits)
        weights[0] = 0
        self._solve(0, self._received.shape[1], weights.astype(self._dtype), None)

    def _solve(self, start: int, stop: int, weights: Array, ends: Array | None) -> Array:
        """Decode a stretch whose paths end in ``ends``, or anywhere; return where they start."""
        room = max(1, _MEMORY // (weights.size * self._decision.itemsize))
        if stop - start <= room:
            decisions = np.empty((stop - start, *weights.shape), self._decision)
            weights = self._forward(start, stop, weights, decisions)
            return self._back(start, decisions, weights.argmin(axis=0) if ends is None else ends)
        # Too long to remember: keep the weights at a few times, and work each part out again.
        parts = min(-((start - stop) // room), max(2, _MEMORY // weights.nbytes))
        cuts = [start + (stop - start) * i // parts for i in range(parts + 1)]
        kept = [weights]
        for first, last in zip(cuts, cuts[1:-1]):
            kept.append(self._forward(first, last, kept[-1], None))
        for first, last in zip(cuts[-2::-1], cuts[::-1]):
            ends = self._solve(first, last, kept.pop(), ends)
        assert ends is not None
        return ends

    def _frames_last(self, array: Array, start: int, stop: int) -> Array:
        part = array[:, start:stop][:, :, self._columns].transpose(1, 3, 0, 2)
        return np.ascontiguousarray(part).reshape(stop - start, -1, self._width)

    def _edge_weights(self, start: int, stop: int) -> Array:
        trellis = self._trellis
        known = None if self._erased is None else ~self._frames_last(self._erased, start, stop)
        unit = np.array(1 << self._bits, self._dtype)
        found = trellis.distances(self._frames_last(self._received, start, stop), known, unit)
        if stop > (fed := self._message.shape[1]):
            penalties = trellis.is_fed[:, None] * (self._penalty << self._bits)
            found[max(fed - start, 0) :] += penalties.astype(self._dtype)
        choices = found.reshape(len(found), trellis.choices, -1)
        choices[:, 1:] += np.arange(1, trellis.choices, dtype=self._dtype)[:, None]
        return found

    def _forward(self, start: int, stop: int, weights: Array, decisions: Array | None) -> Array:
        trellis, weights = self._trellis, weights.copy()
        paths = np.empty((trellis.edges, self._width), self._dtype)
        entering = paths.reshape(trellis.choices, *weights.shape)
        is_binary, one, other = trellis.choices == 2, entering[0], entering[1]
        high = np.array(-1 << self._bits, self._dtype)
        for first in range(start, stop, self._steps):
            last = min(first + self._steps, stop)
            best = np.empty((last - first, *weights.shape), self._dtype)
            for added, lightest in zip(self._edge_weights(first, last), best):
                weights.take(trellis.sources, 0, paths, "clip")  # the other modes copy
                paths += added
                if is_binary:
                    np.minimum(one, other, out=lightest)
                else:
                    np.minimum.reduce(entering, out=lightest)
                np.bitwise_and(lightest, high, weights)
            weights -= weights.min(axis=0)
            if decisions is not None:
                np.bitwise_and(
                    best, ~high, decisions[first - start : last - start], casting="unsafe"
                )
        return weights

    def _back(self, start: int, decisions: Array, states: Array) -> Array:
        size = max(1, _BATCH // 4 // self._width)
        for last in range(len(decisions), 0, -size):
            first = max(last - size, 0)
            edges, states = self._traced(decisions[first:last], states)
            target = self._message[:, start + first : start + last]
            inputs = self._trellis.inputs(edges[: target.shape[1]])
            inputs = inputs.reshape(*inputs.shape[:2], len(target), len(self._rows))
            target[:, :, self._rows] = inputs.transpose(2, 0, 3, 1)
        return states

    def _traced(self, decisions: Array, states: Array) -> tuple[Array, Array]:
        """Return the edges of the paths that end in ``states``, and the states where they start."""
        count, size, width = decisions.shape
        sources, edges = self._trellis.sources, np.empty((count, width), np.intp)
        if width > _FEW:
            # Here a state or an edge is numbered together with its frame.
            frames, stride = np.arange(width), np.array([size * width])
            places, before = states * width + frames, (sources[:, None] * width + frames).ravel()
            for chosen, edge in zip(decisions[::-1], edges[::-1]):
                places = before.take(np.add(chosen.take(places) * stride, places, edge))
            return edges // width, places // width
        flat, source = decisions.reshape(-1).data, sources.data
        for frame, state in enumerate(states.tolist()):
            path = []
            for at in range((count - 1) * size * width + frame, -1, -size * width):
                path.append(step := flat[at + state * width] * size + state)
                state = source[step]
            edges[::-1, frame] = path
        return edges, sources[edges[0]]


class Viterbi:
    """The maximum-likelihood decoder of a polynomial encoder, one direct summand at a time."""

    def __init__(self, symbols: Symbols, taps: Array) -> None:
        self._symbols, self._shape = symbols, taps.shape
        # Each different summand, with the rows and the columns of its copies.
        self._summands: list[tuple[Array, list[list[int]], list[list[int]]]] = []
        for rows, columns in blocks((taps != 0).any(axis=0)):
            part = trimmed(taps[:, rows][:, :, columns])
            if not any(np.array_equal(part, known[0]) for known in self._summands):
                self._summands.append((part, [], []))
            copies = next(known for known in self._summands if np.array_equal(part, known[0]))
            copies[1].append(rows)
            copies[2].append(columns)
        self._trellises: list[_Trellis] = []

    def _check(self, frames: int, count: int) -> None:
        q, steps, who = self._symbols.order, 0.0, "the Viterbi decoder"
        for part, rows, _ in self._summands:
            degree, (k, n) = sum(degrees_of(part)), part.shape[1:]
            for digits, things in (degree, "states"), (k, "inputs in each state"):
                limits.check("states", q**digits, f"{who} needs {q}^{digits} {things}", _WAY_OUT)
            if (edges := q ** (degree + k)) > _EDGES:
                what = f"{who} needs {q}^{degree + k} edges, which count as {edges // 16} states"
                limits.check("states", edges // 16, what, _WAY_OUT)
            steps += count * (2 * CALL + frames * len(rows) * edges * (1 + n / 8))
        check_work(steps, f"{who}, on {frames * count} blocks,", _WAY_OUT)

    def __call__(self, received: Array, terminated: bool, erased: Array | None) -> Array:
        """Return a nearest message for each frame; the axes are frame, time and coordinate."""
        frames, count, _ = received.shape
        self._check(frames, count)
        if not self._trellises:
            self._trellises = [_Trellis(self._symbols, part) for part, _, _ in self._summands]
        fed = count - (self._shape[0] - 1 if terminated else 0)
        message = np.zeros((frames, fed, self._shape[1]), self._symbols.dtype)
        for trellis, (_, rows, columns) in zip(self._trellises if fed else [], self._summands):
            # Enough frames to hide the cost of a call, and if it can be, few enough for one pass.
            fitting = _MEMORY // (count * trellis.states)
            width = min(max(fitting, 2**13 // trellis.edges), 2**16 // trellis.edges)
            copies = max(1, min(len(rows), width))
            step = max(1, width // copies)
            for start, copy in product(range(0, frames, step), range(0, len(rows), copies)):
                some, these = slice(start, start + step), slice(copy, copy + copies)
                places = np.array(columns[these]), np.array(rows[these])
                mask = None if erased is None else erased[some]
                _Search(trellis, *places, received[some], mask, message[some]).run()
        return message
