"""Changes to a network, as pure functions, and the history that undoes them."""
