"""A document as the bytes of a file."""
