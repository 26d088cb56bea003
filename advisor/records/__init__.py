"""Every stored type, with its JSON, schema, loading and versions.

Stored records must keep opening, so a field is never renamed and a new one has a default.
"""
