"""The decoders that need the roots of a generator."""
