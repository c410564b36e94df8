"""The world's larger land, to keep advice off it. It is not for navigation."""
