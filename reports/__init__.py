"""Presentation: text, charts and pages, all drawn from the one record."""
