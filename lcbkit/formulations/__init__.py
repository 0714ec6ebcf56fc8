"""The MIP, LP, LP′ and the network LP in cvxpy. Equation numbers are the paper's."""
