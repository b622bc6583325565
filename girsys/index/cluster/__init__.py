"""An index in an Elasticsearch cluster."""
