"""What a shift of the blocks of a code says about its direct summands."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from skewcodes._checks import brief
from skewcodes._steps import Work
from skewcodes._types import Space, Vector
from skewcodes.arrays import Systematic, echelon

Shift = Callable[[Vector], Vector]


def check_shift(code: Systematic, space: Space, shift: Shift, index: int) -> Work[None]:
    """Raise an error if one word shows that ``shift`` is not what it is taken for."""
    arithmetic, word = code.arithmetic, code.rows[-1]
    shifted = arithmetic.encode(space(shift(space(arithmetic.decode(word)))).list())
    before, after = (arithmetic.nonzero(w).reshape(index, -1) for w in (word, shifted))
    if any(np.array_equal(np.roll(before, step, axis=1), after) for step in (1, -1)):
        span = yield from echelon(arithmetic, np.vstack([shifted, code.rows]))
        if len(span.rows) == len(code.rows):
            return
    where = f" in each of {index} blocks" if index > 1 else ""
    raise ValueError(
        f"shift must rotate supports by one place{where} and map the code to itself, but "
        f"{brief(shift)} does not; leave it out"
    )


def rotating_summands(
    code: Systematic, index: int
) -> Work[list[tuple[list[int], Systematic, int]]]:
    """Return a summand of each orbit: its columns, its basis, and by how much supports rotate."""
    # With the blocks interleaved, the shift is a rotation by `index` places.
    order = np.arange(code.rows.shape[1]).reshape(index, -1).T.ravel()
    if index > 1:
        code = yield from echelon(code.arithmetic, code.rows[:, order])
    found = []
    met: set[int] = set()
    for columns, part in code.summands():
        # The shift permutes the summands that meet one block, so they have the same distance.
        touched = {j % index for j in columns}
        if met.isdisjoint(touched):
            met |= touched
            found.append((order[columns].tolist(), part, len(touched)))
    return found


def rotates(columns: list[int], length: int) -> bool:
    """Tell whether a part of a cyclic code rotates too; one that holds several summands may not."""
    step, rest = divmod(length, len(columns))
    return not rest and columns == list(range(columns[0], length, step))
