"""What the commands return, with all its wording: as text, as JSON, as tables and as pictures."""
