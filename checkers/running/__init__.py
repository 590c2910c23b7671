"""Where tasks run: threads, child processes or a cluster."""
