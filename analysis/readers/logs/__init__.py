"""Logger exports, noon reports and NMEA recordings, as tables of standard channels."""
