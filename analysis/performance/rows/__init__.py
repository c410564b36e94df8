"""One voyage, row by row: choose the measurements, correct them, and record why a row is out."""
