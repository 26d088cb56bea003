"""The coverage laboratory, the papers' experiments, and the lessons built on them."""
