"""The theorems for all n: their Coq sources, and checking them."""
