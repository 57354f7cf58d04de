"""From Markdown, mathematics and pictures to HTML in which nothing can run."""
