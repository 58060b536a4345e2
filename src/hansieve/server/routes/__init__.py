"""The API: one module for each resource, with its bodies, its replies and a `router` that `app.py` includes.

A route checks its input, calls `runtime/` or `storage/`, and shapes the reply. One that uses the database is a `def`,
which FastAPI runs in a thread; an `async def` must never block. A route that edits calls `worker.sync()` before it
replies, so that the caller's next check follows the edit.

Names here are public: a route's function is its operation id in OpenAPI, and a model's class is its schema. Their
docstrings are shown to callers.
"""
