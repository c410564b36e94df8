"""The hull as it floats: sections from offsets or particulars, and its loading."""
