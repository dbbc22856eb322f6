"""Drawing in the viewport: the tools and the overlay."""
