"""Text as people lay it out: matrices, tables, lists of constants and pasted entries."""
