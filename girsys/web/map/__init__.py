"""What the page draws under the events: land, water, borders and names, or a tile server of the user's."""
