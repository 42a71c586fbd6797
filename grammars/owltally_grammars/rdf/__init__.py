"""The mapping between triples and axioms, which all RDF syntaxes share."""
