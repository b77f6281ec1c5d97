"""Decoders, one algorithm a module."""
