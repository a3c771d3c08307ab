"""Elimination in exact arithmetic: discriminants, pencils, Gröbner bases and resultants."""
