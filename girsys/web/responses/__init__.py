"""The shapes of the API's responses, from which FastAPI writes OpenAPI. A test holds the real responses to them."""
