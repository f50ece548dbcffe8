"""verify and replay."""
