"""Tools for those who keep a list: what it does, and how to mend it.

`lint` reads the list alone, and `audit` tries it on text. The command line and the service give them their input,
and show their results.
"""
