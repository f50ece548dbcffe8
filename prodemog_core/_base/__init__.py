"""What everything else stands on: errors, arrays, tables, labels, options and charts."""
