"""The weight question: reductions, proofs and their schedule."""
