"""The shapes that Q takes. Samplers pick one; solvers and clustering see only these."""
