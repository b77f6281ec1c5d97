"""The base for any linear code, one family a file, and their encoders and storage."""
