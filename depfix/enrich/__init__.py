"""Stage: narrow raw links to one-to-one links by tag templates."""
