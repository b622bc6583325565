"""Named features of each candidate, from 0 to 1, which a table of weights turns into a score."""
