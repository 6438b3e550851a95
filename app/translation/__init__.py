"""From a sound request to the solver's problem: ids become indices, and dates become periods."""
