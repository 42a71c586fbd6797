"""Who takes which nominal, written out as a finite problem for CP-SAT."""
