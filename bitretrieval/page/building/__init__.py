"""The parts of the book's build. `page.extension` connects them to Sphinx."""
