"""Layout graphs after Hu et al., Graph2Plan (2020): a library of them, retrieval, transfer, and the network."""
