"""Speed measurements. Run one with ``python -m benchmarks.NAME`` from the root of the project."""

import skewcodes  # noqa: F401  (starts Sage, so that the benchmarks can import from it)
