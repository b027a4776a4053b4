"""The data folder and its files: locks, whole writes, and keeping a window off the disk."""
