"""From enclosures to exact statements: equalities, zeros and minimal polynomials."""
