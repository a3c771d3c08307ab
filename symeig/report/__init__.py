"""Results as JSON documents and as pictures."""
