"""What the readers of all syntaxes share: decoding, limits, and re-reading around an edit."""
