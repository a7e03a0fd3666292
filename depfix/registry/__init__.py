"""Plugins: the hooks, and what they register."""
