"""What plugins declare and return."""
