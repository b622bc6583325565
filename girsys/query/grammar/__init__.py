"""What a question asks beyond its subject, place and time. There is one grammar for each kind."""
