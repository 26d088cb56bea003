"""Measurements of a series that the rule base reasons from."""
