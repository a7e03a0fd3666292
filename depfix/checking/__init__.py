"""Find the faults of a translation, and repair the few for which one repair is certain."""
