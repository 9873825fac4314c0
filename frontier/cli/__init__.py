"""The `frontier` command. Modules here import nothing heavy until a command runs."""
