"""The terminal app and the commands. Not a public API."""
