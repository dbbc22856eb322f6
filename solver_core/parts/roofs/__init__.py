"""The planes of pitched roofs, and the headroom that they leave in an attic."""
