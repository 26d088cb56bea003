"""The coverage laboratory, and the lessons built on it."""
