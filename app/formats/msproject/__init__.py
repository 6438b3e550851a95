"""Microsoft Project XML, also known as MSPDI."""
