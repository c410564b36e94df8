"""The disposable cache, and what is kept in it."""
