"""Tidal currents, oil slicks, gas clouds and accident risk for ports and waterways."""
