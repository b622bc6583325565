"""Dates in text, each an interval of days with its TIMEX3 value."""
