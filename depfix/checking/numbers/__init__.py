"""Read the numbers of both sides, and compare them."""
