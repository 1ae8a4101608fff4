"""The search for codes with a prescribed group of automorphisms."""
