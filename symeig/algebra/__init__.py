"""The exact engine: number fields, resultants and real fibres."""
