"""Geo-temporal search."""
