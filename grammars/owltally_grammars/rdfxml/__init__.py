"""RDF/XML: from its elements to the triples that `rdf/` maps, and edits back."""
