- id: owltally
  name: owltally
  description: Check that OWL ontologies are consistent and have no unsatisfiable class.
  entry: owltally check
  language: python
  files: (?i)(^|/)owltally\.toml$|\.(omn|dl|ofn|owl|owx|rdf|ttl|nt|obo)$
  require_serial: true  # owltally uses all cores itself
