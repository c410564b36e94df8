"""review.db: who marked, noted, excluded or set what, and when."""
