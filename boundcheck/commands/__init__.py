"""What a user starts: the command line, the terminal's output and the pytest plugin."""
