"""The hull through time: its history, its steps, and whether to clean it."""
