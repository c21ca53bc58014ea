"""Results from textbooks and near misses of them, typed as a researcher would type them."""

from boundcheck.calibration.textbook.scoring import claims, study, trial

__all__ = ["claims", "study", "trial"]
