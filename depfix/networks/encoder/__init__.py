"""The pretrained encoder behind `--accurate`. It needs the extra of that name."""
