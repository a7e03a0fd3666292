"""Read and write treebanks, and the links between their trees."""
