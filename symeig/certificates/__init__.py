"""Certificates as objects and files (`files`), their making (`writer`), and their `checker`."""
