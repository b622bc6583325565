"""HTTP: the socket, who may connect, the routes, and the threads that answer them."""
