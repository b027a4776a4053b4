"""A workspace's pictures and files. None of it needs Qt."""
