"""What a list does to a body of text. Only counting and rendering belong here; the command does the I/O.

`tally.py` counts the messages, `rule_tally.py` the hits of each rule, `risk_tally.py` what a classifier flags, and
`page.py` renders them as HTML.
"""
