"""A course folder: its paths, settings, due dates and notebooks, and making a new one."""
