"""Skew cyclic codes for SageMath."""

from skewcodes import _compat  # noqa: F401
from skewcodes.work_limits import LimitError, limits  # noqa: F401
