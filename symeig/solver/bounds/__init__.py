"""The least value of a form, from both sides.

`accept` proves, with `form`, `monomials` and `fixed`. `points`, `interior`, `pinned` and `rational`
only guess. `bracket` takes the guesses to `accept`.
"""
