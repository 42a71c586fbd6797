"""An argument in words: a sentence, and numbered steps that end in the contradiction."""
