"""The record's types. Every view is drawn from these.

Stored records must keep opening, so a field is never renamed and a new one has a default.
"""
