"""The search for the schedule that is most likely to be on time."""
