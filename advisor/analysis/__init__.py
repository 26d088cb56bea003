"""One output from values to advice: the loop that serves the rule base's requests."""
