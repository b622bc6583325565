"""The HTML report that repeats the experiments of the paper."""
