"""Flow problems whose answers are known."""
