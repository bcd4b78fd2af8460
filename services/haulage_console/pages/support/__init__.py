"""What several pages share: the visit, forms, charts and templates."""
