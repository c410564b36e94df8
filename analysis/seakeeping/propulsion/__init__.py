"""Calm-water powering, and the speed that added resistance costs."""
