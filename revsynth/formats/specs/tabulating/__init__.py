"""From the words, entries, pairs or rows that a reader found to a checked `TruthTable`."""
