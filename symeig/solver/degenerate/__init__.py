"""Families and multiple solutions, in exact arithmetic."""
