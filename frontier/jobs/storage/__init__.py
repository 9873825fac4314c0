"""The server's databases, and their upgrades from one release to the next."""
