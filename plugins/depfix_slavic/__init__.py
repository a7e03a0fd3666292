"""What the Slavic plugins have in common. This is a library: it registers nothing itself."""
