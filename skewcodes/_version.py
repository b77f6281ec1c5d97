"""The version, in a file that the build can read without Sage."""

__version__ = "0.1.0"
