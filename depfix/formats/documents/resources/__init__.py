"""Files that hold a program's strings in one language, each under a key."""
