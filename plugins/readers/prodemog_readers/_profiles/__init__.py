"""Producers' layouts, which state what a sheet's columns and codes mean."""
