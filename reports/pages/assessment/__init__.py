"""The assessment of one or more methods: in `words`, as JSON `data`, and as a folder of `files`."""
