"""The task table that CSV and XLSX files share."""
