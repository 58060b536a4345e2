"""What the routes share, and the middleware around them. No route of the API is defined here.

That is: who may call (`access`), the types that bodies and parameters are made of, and how replies and errors
are written.
"""
