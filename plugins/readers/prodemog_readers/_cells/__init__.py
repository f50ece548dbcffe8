"""From bytes or Python objects to sheets of cells."""
