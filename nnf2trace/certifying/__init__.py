"""A prover joined to a checker: as a stream, in cubes, on a cluster, or with the formal program."""
