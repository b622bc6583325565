"""Documents and their annotations as bytes and arrays, which folders and clusters both store."""
