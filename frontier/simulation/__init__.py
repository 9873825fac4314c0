"""Test a plan on random capacities, with real maximum flows."""

from frontier.simulation.run import DISTRIBUTIONS, Simulation, simulate

__all__ = ["DISTRIBUTIONS", "Simulation", "simulate"]
