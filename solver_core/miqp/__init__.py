"""The mixed integer quadratic programme of Wu et al. (2018), written once and solved by Gurobi or SCIP."""
