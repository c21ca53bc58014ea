"""The record of earlier nights, and what changed since the last. See docs/history.md."""
