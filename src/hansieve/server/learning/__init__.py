"""The jobs that tune a list, suggest words and train a classifier, each in a child process.

`runner.py` queues and watches a worker's jobs. `tasks.py` is what their processes do, with the messages that
`material.py` gathers from an upload (`uploads.py`) and the hit log. `reports.py` turns what they find into JSON.
`storage/jobs.py` keeps their state.
"""
