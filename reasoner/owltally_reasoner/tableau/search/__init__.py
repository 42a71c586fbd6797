"""The order of the rules, the choices, and what is learned from a clash."""
