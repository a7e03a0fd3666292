"""`depfix train pair`: from a treebank, and whatever else there is, to an installable plugin."""
