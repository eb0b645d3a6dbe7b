//! A deterministic falling-block game engine with classic and guideline rules.
