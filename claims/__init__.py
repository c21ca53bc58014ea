"""The statements of arXiv:2005.13825, as claims."""
