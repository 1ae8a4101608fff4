"""Instance files, the store and the executors."""
