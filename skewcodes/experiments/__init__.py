"""Listing, design, search and simulation."""

from skewcodes.experiments.design import design_code
from skewcodes.experiments.error_rates import Rate, SimulationResult, plot_error_rates
from skewcodes.experiments.listing import (
    count_skew_cyclic_codes,
    random_skew_cyclic_code,
    skew_cyclic_codes,
)
from skewcodes.experiments.search import search_codes
from skewcodes.experiments.simulation import simulate

__all__ = [
    "Rate",
    "SimulationResult",
    "count_skew_cyclic_codes",
    "design_code",
    "plot_error_rates",
    "random_skew_cyclic_code",
    "search_codes",
    "simulate",
    "skew_cyclic_codes",
]
