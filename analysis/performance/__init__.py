"""From a voyage's rows to its speed loss: filter, correct, summarise."""
