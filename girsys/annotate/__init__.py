"""Text becomes terms, places, dates and entities."""
