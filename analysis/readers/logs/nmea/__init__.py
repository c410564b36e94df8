"""NMEA 0183 recordings."""
