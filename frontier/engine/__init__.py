"""From a network and a question to proven answers. docs/architecture.md has its layers."""
