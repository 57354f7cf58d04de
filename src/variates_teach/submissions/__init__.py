"""Reading submitted files, and choosing the notebook that counts."""
