"""Text on its way in and out: decoding bytes, replacing files safely, and splicing or escaping strings.

What belongs here serves several of the layers above, and knows nothing of hits or of any file format.
"""
