"""What a list does to a body of text. Only counting and rendering belong here; the command does the I/O."""
