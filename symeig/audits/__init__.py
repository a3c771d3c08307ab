"""Whether a published table is right and complete."""
