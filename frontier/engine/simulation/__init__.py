"""Test a plan on random capacities, with real maximum flows."""

from frontier.engine.simulation.run import Simulation, simulate

__all__ = ["Simulation", "simulate"]
