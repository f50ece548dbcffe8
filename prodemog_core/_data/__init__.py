"""The data types, and matching series between them."""
