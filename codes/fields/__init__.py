"""The finite fields that labels come from."""
