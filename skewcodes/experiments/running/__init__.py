"""Executors, checkpoints and progress."""
