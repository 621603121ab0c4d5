"""Oil on water: spreading, drift, weathering and stranding."""
