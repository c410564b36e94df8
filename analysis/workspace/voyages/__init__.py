"""From a ship's log files to her voyages and their rows."""
