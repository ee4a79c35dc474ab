"""The HTTP gateway. Its routes are public; its Python names are internal."""
