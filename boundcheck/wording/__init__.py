"""From findings, which are data, to the sentences that the page, the terminal and `fit` show."""
