"""Testing and counting documents against a `Match`, in arrays, for either kind of index."""
