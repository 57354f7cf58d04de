"""Running cells in a kernel that is isolated and limited. Nothing here knows of marks."""
