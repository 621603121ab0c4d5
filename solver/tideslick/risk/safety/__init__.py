"""The safety of a fairway and its berths, after the Baltic Master report."""
