//! Name a place in nested data: dotted paths, JSON pointers and globs.
