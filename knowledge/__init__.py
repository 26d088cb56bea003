"""Judgement: facts, rules, thresholds and their wording. Nothing here touches an array."""
