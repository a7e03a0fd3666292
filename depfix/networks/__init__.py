"""What the learned models share: their file format, their input features and their runtime."""
