"""What a feasible schedule says beyond its start times: slack, causes and risk."""
