r"""
The normal element that gives a generator its longest run of roots.

The elements of `M` that `g(\theta)` kills form a space `V` over the fixed field. A run of `l` roots
with jump `t` is a normal element in all `\theta^{-it}(V)` for `i < l`. That intersection is the
kernel of the right gcd of the `\sigma^{-it}(g)`, so most of the work is done over `L`.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice
from math import gcd
from typing import NamedTuple

from skewcodes._types import Element
from skewcodes.fields import Automorphism, Tower, is_normal
from skewcodes.polynomials.arithmetic import Coefficients, left_lcm, right_divide, right_gcd
from skewcodes.polynomials.roots import operate

# A space that generates M can still lack a normal element, but where it has one, many are normal.
_TRIES = 500


class Run(NamedTuple):
    r"""The roots that belong to `\theta^{it}(\alpha)`, for `i` below ``size``."""

    size: int
    jump: int
    alpha: Element


def _kernels(
    sigma: Automorphism, g: Coefficients, n: int
) -> Iterator[tuple[int, int, Coefficients]]:
    """Yield the size, the jump and the polynomial of each intersection that is not zero."""
    order = sigma.order
    yield 1, 1, g
    # A run backwards is a run, so half of the jumps will do.
    for step in (t for t in range(1, order // 2 + 1) if gcd(t, order) == 1):
        f, jump = g, next(t for t in count(step, order) if gcd(t, n) == 1)
        for size in range(2, order):
            f = right_gcd(sigma, f, list(map(sigma**-step, f)))
            if len(f) == 1:
                break
            yield size, jump, f


def _generates(sigma: Automorphism, f: Coefficients, n: int) -> bool:
    """Return whether the conjugates of the kernel of ``f`` span all of `M`."""
    for i in range(sigma.order.bit_length()):
        if len(f) <= n:
            f = left_lcm(sigma, f, list(map(sigma ** (2**i), f)))
    return len(f) > n


def longest_run(tower: Tower, g: Coefficients, modulus: Coefficients) -> Run | None:
    """Return a longest run of ``g``, a divisor of ``modulus`` over the fast copy of the field."""
    sigma, theta, n = tower.sigma.working, tower.theta.working, len(modulus) - 1
    kind = tower.theta.kind
    for size, jump, f in sorted(_kernels(sigma, g, n), key=lambda found: -found[0]):
        if _generates(sigma, f, n):
            # The modulus is central, so the cofactor maps M onto the kernel.
            cofactor = tower.embedding.working.push(right_divide(sigma, modulus, f)[0])
            for candidate in islice(kind.candidates(n), _TRIES):
                alpha = operate(theta, cofactor, kind.to_working([candidate])[0])
                if alpha and is_normal(theta, alpha):
                    return Run(size, jump, kind.from_working([alpha])[0])
    return None
