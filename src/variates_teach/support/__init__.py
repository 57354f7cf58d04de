"""What several parts of the command have in common."""
