"""What a matrix means: the field of its entries, the edge of each column, and signs of a mix-up."""
