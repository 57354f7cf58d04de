"""The gradebook and the records in class/. No other package writes them."""
