"""What a shared server needs: a fair queue of jobs, a store of results, and saved work."""
