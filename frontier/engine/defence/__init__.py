"""The defender's search: which parts to protect against an attacker who then does their best."""
