"""The documented import path of `designer.core.files`."""

from designer.core.files import replacing, require_writable, write_text

__all__ = ["replacing", "require_writable", "write_text"]
