"""Which columns of a table feed which channels, in which units, and how that was settled."""
