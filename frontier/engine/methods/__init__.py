"""The ways to improve a frontier's points."""
