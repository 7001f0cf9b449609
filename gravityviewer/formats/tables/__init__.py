"""The reader of users' tables, and what each kind of table must hold."""
