"""What concerns several series at once: one warm-up, differences, a plan."""
