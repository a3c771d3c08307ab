"""Files in, as exact numbers, and files out, atomically."""
