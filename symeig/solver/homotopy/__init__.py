"""Guesses: start systems, the path tracker and the search. Nothing here is trusted."""
