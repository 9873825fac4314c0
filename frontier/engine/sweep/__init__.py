"""From a network and settings to a frontier."""
