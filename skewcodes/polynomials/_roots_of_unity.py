"""The roots of x^n - 1 that a normal element gives, and which of them a generator has."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property

from sage.structure.element import RingElement

from skewcodes._checks import brief
from skewcodes._types import Element, Polynomial
from skewcodes.fields import Automorphism, NormalBasis
from skewcodes.fields.constructors import extend_automorphism
from skewcodes.fields.extensions import AutomorphismExtension, checked_extension
from skewcodes.polynomials.arithmetic import Coefficients
from skewcodes.polynomials.roots import closed_annihilator


class RootsOfUnity:
    r"""The `\theta^i(\beta)` for an extension and a normal element that are known to be sound."""

    def __init__(self, extension: AutomorphismExtension, alpha: Element) -> None:
        self.extension, self.alpha = extension, alpha
        self.period = extension.tower.sigma.order

    @classmethod
    def checked(
        cls,
        sigma: Automorphism,
        length: int,
        alpha: Element | None,
        extension: AutomorphismExtension | None,
    ) -> RootsOfUnity:
        """Check the arguments that choose the roots, and fill in those left out."""
        if extension is None:
            extension = _extension_for(sigma, length, alpha)
        elif checked_extension(extension).tower.sigma != sigma or extension.order() != length:
            raise ValueError(
                f"extension must extend {sigma.describe()} on {sigma.field} to order {length}, "
                f"but it is the {extension}, of order {extension.order()}"
            )
        if alpha is None:
            return cls(extension, extension.normal_element())
        if not extension.is_normal(alpha):
            raise ValueError(
                f"alpha must be a normal element of {extension.tower.theta.kind.short_name()}, but "
                f"the conjugates of {brief(alpha)} are dependent; "
                f"{brief(extension.normal_element())} is normal, and so is the default"
            )
        return cls(extension, extension.tower.element("alpha", alpha))

    @cached_property
    def basis(self) -> NormalBasis:
        """The conjugates of alpha, in the fast copy of the large field."""
        alpha = self.extension.tower.working("alpha", self.alpha)
        return NormalBasis(self.extension.tower.theta.working, alpha, self.period)

    def generator(self, indices: list[int]) -> Polynomial:
        """Return the least monic polynomial over the small field with these roots."""
        residues = sorted({i % self.period for i in indices})
        return closed_annihilator(self.extension, [self.basis.conjugates[i] for i in residues])

    def indices(self, generator: Coefficients) -> list[int]:
        """Return the indices of the roots of a polynomial over the fast copy of the small field."""
        embedded, conjugates = (
            self.extension.tower.embedding.working.push(generator),
            self.basis.conjugates,
        )
        rows = [(0, conjugates[i : i + len(embedded)]) for i in range(self.period)]
        values = self.basis.theta.kind.linear_map(rows)(embedded)
        return self.extension.closure([i for i, value in enumerate(values) if not value])


class DualRoots(RootsOfUnity):
    """The roots for the dual basis, which over F(z) can be costly and is found on first use."""

    def __init__(self, primal: RootsOfUnity) -> None:
        self.extension, self.period, self._primal = primal.extension, primal.period, primal

    @cached_property
    def basis(self) -> NormalBasis:
        return self._primal.basis.dual

    @cached_property
    def alpha(self) -> Element:  # type: ignore[override]
        return self.extension.tower.theta.kind.from_working(self.basis.conjugates[:1])[0]


def check_multiple(sigma: Automorphism, length: int) -> int:
    """Return the length over the order of sigma, which must divide it."""
    degree, rest = divmod(length, sigma.order)
    if rest:
        nearest = " or ".join(str(s * sigma.order) for s in (degree, degree + 1) if s)
        raise ValueError(
            f"length must be a multiple of {sigma.order}, the order of sigma, for a code to have "
            f"a defining set, but it is {length}; try {nearest}"
        )
    return degree


def _extension_for(
    sigma: Automorphism, length: int, alpha: Element | None
) -> AutomorphismExtension:
    degree = check_multiple(sigma, length)
    if degree > 1 and isinstance(alpha, RingElement):
        # If the field of alpha will not do, the default one says what is wrong.
        with suppress(TypeError, ValueError):
            return extend_automorphism(sigma, degree, field=alpha.parent().fraction_field())
    return extend_automorphism(sigma, degree)
