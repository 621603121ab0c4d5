"""The depth-averaged flow solver."""
