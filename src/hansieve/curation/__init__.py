"""Tools for those who keep a list: what it does, and how to mend it.

`lint` reads the list alone, `audit` tries it on text, `tune` mends it, and `suggest` finds what it lacks. The command
line and the service give them their input, and show their results.
"""

FALSE_ALARMS = (
    0.005  # the share of ordinary messages that a tuned list may flag, unless its owner says otherwise
)
