"""What a notebook's run means: each test's score, and the flags for a person."""
