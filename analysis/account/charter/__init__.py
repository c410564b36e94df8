"""Speed and consumption against a charter party's warranty, by the good-weather method."""
