"""The ways to find light words over a finite field, or to rule them out: one a file."""
