"""The certificate format and its checker, which imports none of the solving code.

Read in this order:

- the format: `strict_numbers`, `tensor_schema`, `schema`;
- the equations and their count: `problem`;
- that a solution exists: `simple_solutions`, `substitution`, `multiplicity`, `points`;
- that no value is missing, where solutions cannot be counted: `pencil`, `candidates`;
- the claims: `spectrum_claims`, and for extremes and verdicts `bounds`.
"""
