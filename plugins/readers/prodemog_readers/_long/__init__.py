"""The long table with stated meanings, its selection, and the grid of what is selected."""
