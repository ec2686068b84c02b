"""Sobolev norms of products, and operators made from symbols."""
