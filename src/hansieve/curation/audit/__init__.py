"""What a list does to a body of text. Only counting and rendering belong here; the command does the I/O.

`tally.py` counts the messages, `rule_tally.py` the hits of each rule, and `page.py` renders both as HTML.
"""
