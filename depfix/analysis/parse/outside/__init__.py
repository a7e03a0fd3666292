"""Analysers that other projects make: Stanza, spaCy and UDPipe. Each is an extra."""
