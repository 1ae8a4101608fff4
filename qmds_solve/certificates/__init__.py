"""The certificate data model, its schema and its files."""
