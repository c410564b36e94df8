"""Units and physical constants that more than one folder needs."""

HOUR_S = 3600
DAY_S = 24 * HOUR_S
YEAR_S = 365.25 * DAY_S
MONTH_DAYS = 30.44
HOUR_MS = 1000 * HOUR_S
DAY_MS = 1000 * DAY_S

KNOT_MS = 1852 / HOUR_S  # metres a second
GRAVITY_MS2 = 9.80665
SEA_DENSITY_KG_M3 = 1026.0  # at 15 C, the reference of ISO 15016
AIR_DENSITY_KG_M3 = 1.225  # the standard atmosphere at sea level
