"""Questions as CNF, CP-SAT and ILP models. Nothing here starts a solver."""
