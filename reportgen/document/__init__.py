"""A solution becomes a document: Jinja templates fill a small, fixed subset of HTML, which every writer reads."""
