"""Train on merged trees: a parser with no treebank, and the tree-n-gram translator."""
