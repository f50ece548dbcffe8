"""From a grid of selected series to data, checking each series by itself."""
