"""The arithmetic of finite fields: those of the labels, and their extensions."""
