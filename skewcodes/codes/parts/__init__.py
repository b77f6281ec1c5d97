"""The collaborators from which the code classes are built."""
