"""The method of Klimek and Łebkowski: priority rules, insertion, and milestones to test them on."""
