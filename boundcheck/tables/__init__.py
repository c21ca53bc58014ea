"""Tables as text, such as CSV: what reading and writing them share, whatever they hold."""
