"""Routes from an ECDIS, a chart plotter, a table or the keyboard."""
