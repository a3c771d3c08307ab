"""The paper's statements: symbolic proofs, perturbation bounds, and audits of published values."""
