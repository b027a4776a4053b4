"""What a device plugin is made of, and how Brachia finds, hears and simulates one."""
