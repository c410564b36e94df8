"""What a voyage took: miles, hours, fuel, CO2, CII, and the charter party."""
