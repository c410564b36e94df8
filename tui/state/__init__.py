"""What the app knows: the open ship, the work in hand, and where the user left off."""
