"""Certificates as objects and files (`files`), and their making (`writer`), which alone uses the engine."""
