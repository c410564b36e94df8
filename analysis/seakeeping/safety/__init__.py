"""ISPI and its six factors, the criteria of the verdict, and advice."""
