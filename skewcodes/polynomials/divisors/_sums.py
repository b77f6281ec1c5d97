"""The submodules of a direct sum, numbered from those of its parts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from skewcodes._types import Array
from skewcodes.arrays import symbols_of
from skewcodes.polynomials.arithmetic import Coefficients
from skewcodes.polynomials.divisors._duality import Block, summed
from skewcodes.polynomials.divisors.chain_ring import _Counts, _groups, _integer_type, _locate
from skewcodes.polynomials.divisors.components import Component, CyclicModule


class Sum:
    """The direct sum of some parts, as a balanced tree, which keeps few counts in memory."""

    def __init__(
        self, module: CyclicModule, parts: Sequence[Component | Block], cache_size: int
    ) -> None:
        self._module, half = module, len(parts) // 2
        self._part = None if half else parts[0]
        if half:
            self._left = Sum(module, parts[:half], cache_size)
            self._right = Sum(module, parts[half:], cache_size)
        self.counts: _Counts = self._left.counts * self._right.counts if half else parts[0].counts
        self.generator = lru_cache(cache_size)(self._generator)
        self._symbols = lru_cache(8 * cache_size)(self._encoded)

    def _generator(self, dimension: int, index: int) -> Coefficients:
        if self._part is not None:
            return self._module._combined(self._part.generators(dimension, index))
        for share in range(dimension + 1):
            choices = self._right.counts[dimension - share]
            size = self._left.counts[share] * choices
            if index < size:
                break
            index -= size
        left = self._left.generator(share, index // choices)
        return summed([left], [self._right.generator(dimension - share, index % choices)])[0]

    def _encoded(self, dimension: int, index: int) -> Array:
        return symbols_of(self._module.sigma.field).encode(self.generator(dimension, index))

    def array(self, dimensions: Array, indices: Array) -> Array:
        """Return the symbols of many generators."""
        module, symbols = self._module, symbols_of(self._module.sigma.field)
        if not dimensions.any():
            return np.zeros((len(indices), module.length * module.index), symbols.dtype)
        if isinstance(self._part, Component):
            return self._part._array(dimensions, indices)
        if self._part is not None:
            return np.array(list(map(self._symbols, dimensions.tolist(), indices.tolist())))
        groups = list(_groups(dimensions))
        indices = indices.astype(_integer_type(max(self.counts[k] for k, _ in groups)))
        shares, lefts, rights = dimensions.copy(), indices.copy(), indices.copy()
        for k, members in groups:
            counts = ((i, self._left.counts[i], self._right.counts[k - i]) for i in range(k + 1))
            splits = [(i, int(a * b), int(b)) for i, a, b in counts if a and b]
            chosen, places = _locate([size for _, size, _ in splits], indices[members])
            shares[members], _, choices = np.array(splits, indices.dtype)[chosen].T
            lefts[members], rights[members] = places // choices, places % choices
        left = self._left.array(shares, lefts)
        return symbols.add(left, self._right.array(dimensions - shares, rights))
