"""The default ranking: subject, place and time, multiplied."""
