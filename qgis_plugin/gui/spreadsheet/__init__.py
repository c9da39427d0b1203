"""Map a Spreadsheet: its dialog, and the page that lists the rows to check."""
