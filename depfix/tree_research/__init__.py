"""Methods on the two trees of a sentence pair. Post-editing does not need them."""
