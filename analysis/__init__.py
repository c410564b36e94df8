"""The Wakeline library."""
