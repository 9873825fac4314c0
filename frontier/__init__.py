"""Proven flow-at-risk frontiers for network interdiction. See docs/library.md."""
