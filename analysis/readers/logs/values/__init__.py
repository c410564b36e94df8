"""From a mapped table's cells to clean values in standard units."""
