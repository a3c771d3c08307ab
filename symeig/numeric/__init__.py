"""The numerical engine: path tracking, rigorous enclosures, and exact conclusions from them."""
