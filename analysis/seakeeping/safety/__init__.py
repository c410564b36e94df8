"""The six factors, ISPI, the IMO warnings and advice."""
