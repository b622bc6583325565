"""A question becomes a Query: what, where and when."""
