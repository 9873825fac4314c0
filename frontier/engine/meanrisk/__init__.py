"""Searches for the least mean + Ω·sd over any feasible set."""
