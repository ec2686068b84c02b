"""HTML, Markdown, LaTeX and plain text."""
