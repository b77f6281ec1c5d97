"""Listing, design, search and simulation."""

from skewcodes.experiments.error_rates import Rate, SimulationResult, plot_error_rates
from skewcodes.experiments.simulation import simulate

__all__ = ["Rate", "SimulationResult", "plot_error_rates", "simulate"]
