"""Presentation of a whole study: its table, its sentences, and their place on a terminal."""
