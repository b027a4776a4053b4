"""What a device plugin is made of, and how Brachia finds and simulates one."""
