"""What a list does, and how to mend it: `lint` reads the list alone, and `audit` tries it on text."""
