"""Algebraic decoders, one algorithm a module."""
