"""Spelling names in another script."""
