"""A table and its layout give series: cutting, formulas and derived measures. No guess."""
