"""What a sieve is made of: its compiled state and options, and the steps from hits to a verdict."""
