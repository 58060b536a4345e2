"""Reading the messages in users' files, and writing the files again with only those messages changed."""
