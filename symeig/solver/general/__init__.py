"""The modes of a general tensor, with any B; and the nonreal solutions of any tensor."""
