"""The methods of the paper by Atamtürk, Deck and Jeon, on general-purpose solvers."""
