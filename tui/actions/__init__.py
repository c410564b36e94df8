"""What keys do in every pane: marks, options, templates, columns and exports."""
