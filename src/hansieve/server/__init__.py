"""The moderation service. Its routes and flags are public; nothing in this package is.

A node is one `hansieve serve` on one machine. It runs one or more workers: processes that each answer requests from
their own copy of the lists. Workers and nodes share their state through the database.

Each of these imports only from those listed after it:

    launch            opens the socket, prepares the database and starts the workers
    app               puts one worker's routes and middleware together
    routes/           the API, one module for each resource
    http/             what routes share: access, body types, error replies, middleware
    runtime/          what a worker keeps in memory, and the threads that keep it up to date
    learning/         the jobs that tune, suggest and train, in child processes
    storage/          the tables, and every read and edit of them
    errors, settings  what all the others need

`console/` has no Python: it holds the web console's static files, which `routes/console.py` serves.
"""
