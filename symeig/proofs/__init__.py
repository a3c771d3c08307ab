"""The paper's statements, checked symbolically."""
