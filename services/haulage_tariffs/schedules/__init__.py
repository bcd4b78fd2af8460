"""Schedule versions, and the decisions on them."""
