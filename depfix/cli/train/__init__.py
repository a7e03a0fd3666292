"""`depfix train`. Trainers are imported only when they run, since they are slow to load."""

from depfix.cli.train import language, pair, selection
from depfix.cli.train.common import app

__all__ = ["app", "language", "pair", "selection"]
