import pytest

on_one_database = pytest.mark.parametrize("service", ["sqlite"], indirect=True)
"""For a test of the shared service in which the database plays no part."""
