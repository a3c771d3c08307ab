"""Proves: Krawczyk's test, refinement and distinctness. It imports nothing that guesses."""
