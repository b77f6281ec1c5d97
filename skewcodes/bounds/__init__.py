"""Defining sets and the bounds that they prove; integers only."""
