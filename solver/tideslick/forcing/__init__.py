"""What drives the models: tides, gauges, wind and currents."""
