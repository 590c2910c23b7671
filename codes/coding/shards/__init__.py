"""A file as one shard for each edge. docs/formats/shards.md describes the format."""
