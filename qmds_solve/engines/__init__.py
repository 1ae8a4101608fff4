"""Ways to decide one instance: SAT, CP-SAT, ILP, sampling and enumeration."""
