"""The fitted ranking: retrieve under subject, place and time, score, learn from the best documents, read them."""
