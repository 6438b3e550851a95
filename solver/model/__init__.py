"""A project as data: activities, links, calendars, modes, and the levels of the objective."""
