"""Many designs and files at once: what to do for each, and the processes and machines that do it."""
