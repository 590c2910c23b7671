"""The objects: graphs, constructions, GF(2) algebra, encoder, decoders, file formats."""
