"""When and where: from the best passages to a date and a place."""
