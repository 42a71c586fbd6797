"""The XML reading that OWL/XML and RDF/XML share."""
