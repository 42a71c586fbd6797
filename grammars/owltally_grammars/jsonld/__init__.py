"""JSON-LD, which pyoxigraph turns into triples."""
