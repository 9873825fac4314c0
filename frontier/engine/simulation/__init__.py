"""Test plans on random capacities and attacks, with real maximum flows."""

from frontier.engine.simulation.run import Simulation, simulate, simulate_plans

__all__ = ["Simulation", "simulate", "simulate_plans"]
