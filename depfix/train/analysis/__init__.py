"""Train the tokeniser, the inflector and the analyser of a language."""
