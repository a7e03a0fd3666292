"""Run a whole file in chunks: on one core, many cores or a cluster, in order and resumably."""
