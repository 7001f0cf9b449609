"""Monthly solutions, and the files that correct them."""
