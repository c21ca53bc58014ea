"""From a claim's measurements to its stored result. The loop over stages knows judging by this."""

from boundcheck.judging.verdict import conclude, failed, next_stage

__all__ = ["conclude", "failed", "next_stage"]
