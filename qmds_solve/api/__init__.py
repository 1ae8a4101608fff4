"""The Python interface. Import its functions from `qmds_solve`."""
