"""The page of `advisor serve`: a front end with no judgement of its own."""
