"""Tensors as immutable values, the lift, mode products and built-in examples."""
