"""Scores against closed forms, published tables, measurements and peers."""
