"""Stiffnesses, and the verdict on their strong ellipticity."""
