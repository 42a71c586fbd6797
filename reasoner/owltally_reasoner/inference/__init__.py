"""What follows from an ontology: entailment, the taxonomy and the individuals' types."""
