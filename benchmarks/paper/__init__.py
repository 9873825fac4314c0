"""The experiments of the paper by Atamtürk, Deck and Jeon, on seeded instances."""
