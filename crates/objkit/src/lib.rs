//! A toolkit for nested data: query, reshape and layer JSON.
