"""Numbers: arrays in, frozen results out. No choices between methods, no prose, no files.

Equation numbers in docstrings refer to Pawlikowski (1990) unless another source is named.
"""
