"""Design, search and simulation."""
