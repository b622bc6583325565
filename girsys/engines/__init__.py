"""Lucene and Terrier behind one small interface, and the Java machine that runs them."""
