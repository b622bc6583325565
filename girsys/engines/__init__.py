"""Lucene, Terrier and Elasticsearch behind one small interface."""
