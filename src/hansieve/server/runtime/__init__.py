"""What one worker keeps in memory so that a check needs no database, and the threads that keep it up to date.

Start at `worker`, which owns the rest. An edit reaches the checks along this path:

    database -> follower -> catalog -> resolved_policy -> sieve_cache -> checker

Hits go the other way, through `hit_log`; `log_reader` searches them, and `log_upkeep` expires them.
`webhook_sender` delivers decisions. Nothing here reads a request or writes a reply.
"""
