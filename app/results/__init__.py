"""From the solver's schedule to the parts of a result, in the caller's ids and dates."""
