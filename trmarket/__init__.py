"""trmarket. The public Python interface is `trmarket.client` and `__version__`."""

__version__ = "0.2.0"
