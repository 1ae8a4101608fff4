"""Settle which quantum MDS codes exist, with certificates that anyone can check."""
