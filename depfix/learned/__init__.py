"""What the embedded models share: their file format, input encoding and runtime."""
