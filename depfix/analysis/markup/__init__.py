"""Tags, placeholders and the marks that decoders leave: all that is in a line but is not words."""
