"""Skew cyclic codes for SageMath."""

from skewcodes import _compat  # noqa: F401
from skewcodes.work_limits import LimitError, limits  # noqa: F401
from skewcodes.fields.automorphisms import automorphism  # noqa: F401
from skewcodes.polynomials.rings import skew_polynomial_ring  # noqa: F401
