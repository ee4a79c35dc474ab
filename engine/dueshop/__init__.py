"""Job shop scheduling for the least earliness and tardiness."""
