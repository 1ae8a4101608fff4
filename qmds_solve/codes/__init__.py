"""The code question: mother codes, orbits, derivations and their schedule."""
