"""Fields, linear algebra, code families, puncture codes and group actions."""
