"""Networks of mesh edges, after Peng et al. (2016): the model that levels, facilities and streets share."""
