"""The Wakeline library. Its public names are in analysis.api."""
