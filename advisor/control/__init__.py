"""Running a simulation for exactly as long as it needs."""
