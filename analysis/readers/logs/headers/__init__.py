"""What a column header means: its channel and its unit."""
