"""Course files and variant files: reading them, and writing new variant files."""
