"""Everything that matches a search: totals, paging, counts and export."""
