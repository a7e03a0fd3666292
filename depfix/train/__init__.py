"""Trainers of the embedded models. The neural ones need the `train` extra."""
