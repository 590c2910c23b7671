"""The objects: fields, graphs, codes, their algebra, their files, encoder and decoders."""
