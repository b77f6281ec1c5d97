"""The code classes and their encoders."""
