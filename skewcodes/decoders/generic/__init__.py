"""The decoders that need only a matrix."""
