"""One reader for each family of files. Each streams drafts, and imports its library only when it is used."""
