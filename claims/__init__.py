"""The statements of arXiv:2005.13825, as claims."""

from boundcheck import bundled as _bundled

_bundled.share(__name__)
