"""The certificate format and its checker, which imports none of the solving code.

Read in this order: `document` and `numerals` (the format), `problem` (the equations and their
count), `krawczyk` and `exact` (the evidence), `checker` (the claims).
"""
