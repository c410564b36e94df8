"""What a log says of miles, fuel, stocks, cargo and ports, at sea and in port."""
