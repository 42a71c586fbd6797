"""What a SWRL rule means apart from any graph: its built-ins, and which rules can be evaluated."""
