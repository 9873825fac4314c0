"""The parts of the Frontier, Plan and Simulate pages."""
