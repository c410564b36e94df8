"""One module a command: its flags, a call to analysis.api, and what it prints."""
