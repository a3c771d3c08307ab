"""Exact numbers and balls: scalars, polynomials, number fields and real algebraic numbers."""
