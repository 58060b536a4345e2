"""What the routes share, and the middleware around them. No route of the API is defined here.

That is: who may call (`access`), the types that bodies and parameters are made of, and how replies and errors
are written. `connections`, `http_protocol` and `websocket_protocol` lie beneath all that, and limit what a caller may
hold before its request reaches a route.
"""
