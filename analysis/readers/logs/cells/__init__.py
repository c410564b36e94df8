"""What a cell means: numbers, times and positions as people and loggers write them."""
