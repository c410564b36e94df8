"""Ship motions, added resistance, speed loss and safety in a seaway."""
