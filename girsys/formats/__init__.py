"""Files in and out: corpora, topics, qrels, runs and filter XML."""
