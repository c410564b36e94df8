"""Derived data that is safe to delete, and how it is stored."""
