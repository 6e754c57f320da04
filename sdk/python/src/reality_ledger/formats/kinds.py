"""For each kind of project, the blobs that may be read after a log's entries."""

from .search.blobs import readable_blobs

READABLE_BLOBS = {"search": readable_blobs}
