"""Measures, significance, sweeps, plots and reports."""
