"""Solvers of the budgeted minimum-cut problem."""
