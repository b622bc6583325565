"""The 2011 paper's system, and plain BM25: the baselines. No model touches their rankings."""
