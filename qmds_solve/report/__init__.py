"""Tables and plots of a store."""
