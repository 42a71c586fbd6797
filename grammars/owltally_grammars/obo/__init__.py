"""The OBO flat-file format, 1.2 and 1.4, mapped to OWL as OWL API maps it."""
