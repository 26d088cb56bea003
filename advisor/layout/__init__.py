"""What a table means: its columns are profiled, the rules consulted, and its series cut out."""
