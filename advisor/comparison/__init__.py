"""Which system is best: from data in hand, or by driving the models."""
