"""The built-in checks. They have no words of their own: those come from a `Wording`."""
