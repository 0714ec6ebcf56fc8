"""From a layout, or ranges of cells, to the numbers. Where things are is not guessed here."""
