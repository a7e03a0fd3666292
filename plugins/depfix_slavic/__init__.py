"""What the Slavic plugins have in common. This is a library: it registers nothing itself."""

from pathlib import Path

from depfix import EmbeddedModels

SHARED_MODELS = EmbeddedModels(Path(__file__).parent / "models")
