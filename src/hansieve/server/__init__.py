"""The moderation service. Its routes and flags are public; nothing in this package is."""
