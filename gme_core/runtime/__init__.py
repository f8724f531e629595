"""What every layer needs while it runs: errors, progress, the cache, memory, threads and the host's limits."""
