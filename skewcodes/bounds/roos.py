r"""
The Roos bound

Remark 3.6 asks for it; it is due to Alfarano, Lobillo and Neri (arXiv:2002.02327). Let
`\gcd(n, t_1) = \gcd(n, t_2) = 1` and `k_0 < \dots < k_r` with `k_r - k_0 \le \delta + r - 2`. If a
defining set holds `b + i t_1 + k_j t_2` for `0 \le i \le \delta - 2` and every `j`, the distance is
at least `\delta + r`. It allows gaps between the runs but not `\gcd(n, t_2) > 1`, so neither it nor
the Hartmann-Tzeng bound contains the other.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, overload

from skewcodes.bounds._cycle import Cycle
from skewcodes.bounds.patterns import Bound, Witness, _answer, _bch_pattern


@overload
def roos_bound(defining_set: Iterable[int], length: int, witness: Literal[False] = ...) -> int: ...
@overload
def roos_bound(
    defining_set: Iterable[int], length: int, witness: Literal[True]
) -> tuple[int, Witness]: ...
def roos_bound(defining_set: Iterable[int], length: int, witness: bool = False) -> Bound:
    r"""
    Return the best Roos bound of a subset of the integers modulo ``length``.

    ``witness=True`` adds the parameters that attain it, with the `k_j` under ``'k'``.

    EXAMPLES::

        sage: from skewcodes import hartmann_tzeng_bound, roos_bound
        sage: T = [0, 1, 2, 4, 5]
        sage: hartmann_tzeng_bound(T, 11), roos_bound(T, 11, witness=True)
        (4, (5, {'delta': 3, 'k': [0, 1, 3], 'offset': 0, 'r': 2, 't1': 1, 't2': 4}))
    """
    cycle, pattern = Cycle(defining_set, length), {**_bch_pattern(defining_set, length), "k": [0]}
    best, period, units = int(pattern["delta"]), cycle.period, cycle.units()
    for t1, delta, starts in cycle.blocks(best, lambda starts: len(units) * starts.bit_count()):
        members = [b for b in range(period) if starts >> b & 1]
        for t2 in units:
            if delta + len(members) - 1 <= best:
                break
            inverse = pow(t2, -1, period)
            places = sorted(b * inverse % period for b in members)
            places += [place + period for place in places]
            for first in range(len(members)):
                # Only a window with more runs than the best so far is of interest.
                while (r := best + 1 - delta) < len(members):
                    if places[first + r] - places[first] > delta + r - 2:
                        break
                    best, k = delta + r, [c - places[first] for c in places[first : first + r + 1]]
                    pattern = {"delta": delta, "r": r, "offset": places[first] * t2 % period}
                    pattern.update(t1=cycle.lift(t1), t2=cycle.lift(t2), k=k)
    return _answer(best, pattern, witness)
