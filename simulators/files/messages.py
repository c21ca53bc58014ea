from boundcheck.tables.messages import counted, quoted

__all__ = ["counted", "quoted"]
