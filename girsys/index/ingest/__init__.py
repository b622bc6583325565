"""From a corpus to annotated batches, for any kind of index."""
