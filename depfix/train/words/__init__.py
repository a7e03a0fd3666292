"""Train the models that supply new words: translations and transliterations."""
