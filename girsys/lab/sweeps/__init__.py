"""Try a grid of settings, and choose among them by cross-validation."""
