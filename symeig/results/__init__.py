"""Spectra and their pairs, and how they are put together."""
