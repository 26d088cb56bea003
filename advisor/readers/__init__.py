"""Bytes to cells, and what a simulator's own format declares. No guess about meaning."""
