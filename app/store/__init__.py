"""What is kept in SQLite or PostgreSQL: tables, and the queries on them."""
