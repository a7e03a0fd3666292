"""Declarative rules, tag templates and feature maps, one folder per language pair."""
