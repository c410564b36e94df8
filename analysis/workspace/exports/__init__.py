"""Results written out for people and other programs."""
