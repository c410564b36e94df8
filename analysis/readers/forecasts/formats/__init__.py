"""One reader for each kind of forecast file; each gives frames."""
