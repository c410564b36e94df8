"""File formats: from bytes to tables of cells that have no meaning yet."""
