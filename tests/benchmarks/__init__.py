"""Measurements too long for the test suite. Each module prints Markdown for docs/."""
