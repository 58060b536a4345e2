"""What lists and documents share: decoding bytes, writing files whole, and changing or escaping text."""
