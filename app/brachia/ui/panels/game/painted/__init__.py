"""The scenes of the therapy games, which are painted and need no OpenGL."""
