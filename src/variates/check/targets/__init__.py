"""What an answer is compared with: distributions, quantities and exact values."""
