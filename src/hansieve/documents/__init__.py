"""Reads the messages in users' files, and writes the files again with only those messages changed.

`source.py` turns bytes into text, and `formats.py` chooses a reader for it. Every reader yields the types of
`messages.py`, in bounded memory. Word lists are read by `lists/`.
"""
