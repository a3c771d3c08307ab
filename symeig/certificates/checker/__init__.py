"""The certificate format and its checker, which imports none of the solving code.

Read in this order: `schema` and `strict_numbers` (the format), `problem` (the equations and their
count), `simple_solutions` and `substitution` (the evidence), `spectrum_claims` (the claims).
"""
