"""Assembly, factorisation, eigenvalues and path following. Nothing here knows a model."""
