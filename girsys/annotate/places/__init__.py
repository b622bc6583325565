"""Finding toponyms in text, and choosing the place that each one means."""
