"""Projects and schedules as files, one module per format."""
