//! Layered JSON with inheritance, late-bound references and provenance.
