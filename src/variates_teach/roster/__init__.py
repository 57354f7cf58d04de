"""People and groups, and the spreadsheets that list them."""
