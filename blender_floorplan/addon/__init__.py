"""The add-on: what a .blend stores, how that becomes a brief, and the operators, tools and panels that edit it."""
