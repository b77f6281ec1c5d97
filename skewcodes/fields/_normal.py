"""Linear algebra over the fixed field of an automorphism, without ever constructing that field."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from operator import mul

from skewcodes._types import Element
from skewcodes.fields._maps import Automorphism


def eliminate(twist: Automorphism, elements: Sequence[Element]) -> Iterator[tuple[int, Element]]:
    r"""
    Yield the index of each element that is independent of the earlier ones, with some `\gamma`.

    The product of the `x - \gamma`, the latest on the left, kills the elements seen so far
    (Newton interpolation). So the number of pairs is the rank over the fixed field.
    """
    apply = twist.apply
    rest = [(index, value) for index, value in enumerate(elements) if value]
    while rest:
        index, pivot = rest[0]
        root = apply(pivot) / pivot
        yield index, root
        rest = [(i, image) for i, value in rest[1:] if (image := apply(value) - root * value)]


def annihilator(twist: Automorphism, elements: Sequence[Element]) -> list[Element]:
    """Return the least monic polynomial in ``twist`` that sends the elements to zero."""
    apply, zero = twist.apply, twist.field.zero()
    product = [twist.field.one()]
    for _, root in eliminate(twist, elements):
        product = [a - root * b for a, b in zip([zero, *map(apply, product)], [*product, zero])]
    return product


def is_normal(theta: Automorphism, alpha: Element) -> bool:
    """Return whether the conjugates of ``alpha`` are a basis over the fixed field."""
    # Their circulant matrix must be invertible, and only the distinct roots of w^n - 1 matter.
    period, p = theta.order, theta.field.characteristic()
    while p and period % p == 0:
        period //= int(p)
    conjugates, invertible = theta.orbit(alpha, theta.order), theta.kind.is_circulant_invertible
    # The small divisors come first, as they are cheap and reject most elements.
    sizes = (size for size in range(1, period + 1) if period % size == 0)
    return all(
        invertible([sum(conjugates[i::size], theta.field.zero()) for i in range(size)])
        for size in sizes
    )


class NormalBasis:
    """The conjugates of a normal element; ``conjugates`` lists them twice, so that slices wrap."""

    def __init__(self, theta: Automorphism, alpha: Element, period: int) -> None:
        self.theta, self.order, self.period = theta, theta.order, period
        self.conjugates = theta.orbit(alpha, self.order) * 2

    def row(self, index: int) -> list[Element]:
        """Return all conjugates, from the one with this index on."""
        index %= self.order
        return self.conjugates[index : index + self.order]

    @cached_property
    def dual(self) -> NormalBasis:
        """The dual basis under the trace form, which is normal too."""
        # Its conjugates are the vector that is orthogonal to every row but the first.
        # Taking the rows coset by coset keeps the coefficients small.
        order = sorted(range(1, self.order), key=lambda i: -(i % self.period))
        orthogonal = annihilator(self.theta, [self.conjugates[i] for i in order])
        alpha = orthogonal[0] / sum(map(mul, orthogonal, self.conjugates), self.theta.field.zero())
        dual = NormalBasis(self.theta, alpha, self.period)
        dual.dual = self
        return dual
