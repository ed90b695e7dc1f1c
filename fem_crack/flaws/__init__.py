"""Part-through cracks in a plate: the line-spring models."""
