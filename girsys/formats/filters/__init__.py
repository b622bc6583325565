"""The filters of documents and queries as XML. ../schema/ defines it."""
