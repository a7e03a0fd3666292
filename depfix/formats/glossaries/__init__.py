"""Read and write glossaries."""
