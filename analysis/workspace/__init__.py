"""A ship folder: its voyages, cache, review record and exports."""
