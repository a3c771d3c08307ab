"""The paper's section 3: bounds on an extreme eigenvalue of a sum."""
