"""Saving and opening records: JSON, schema, versions, and what may be written where."""
