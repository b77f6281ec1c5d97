"""Automorphisms, their extensions and normal bases, over every kind of field."""
