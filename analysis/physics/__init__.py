"""Published formulas as pure array functions, in SI units and degrees."""
