"""Hamming, rank and free distance of the row space of a matrix."""
