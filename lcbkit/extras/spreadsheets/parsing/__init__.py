"""One cell's text as a number, a date, a heading or a block of cells."""
