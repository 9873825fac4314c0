"""From a parsed document's cells to a network: what each column means."""
