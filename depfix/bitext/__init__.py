"""What is learned from the trees of parallel text: concepts, and merged trees."""
