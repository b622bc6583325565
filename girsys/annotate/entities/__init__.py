"""People, organisations and named events."""
