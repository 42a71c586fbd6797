"""The algebra: are there whole numbers of elements, of columns that the rules allow, that meet
all the bounds? It knows nothing of ontologies."""
