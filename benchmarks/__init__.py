"""Speed, measured side by side with peers. Run `tox -e bench`, or `tox -e bench -- NAME …`."""
