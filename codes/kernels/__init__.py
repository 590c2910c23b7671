"""Inner loops in machine code: the runtime, and a folder for each job."""
