"""What one text means: an age, a number, a column's name, a country."""
