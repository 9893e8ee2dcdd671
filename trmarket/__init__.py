"""trmarket. The public Python interface is `trmarket.client`; all else is internal."""
