//! Runs the Rust examples of the README and the manual as doctests.

#[doc = include_str!("../../../README.md")]
struct Readme;

#[doc = include_str!("../../../docs/paths.md")]
struct Paths;

#[doc = include_str!("../../../docs/utilities.md")]
struct Utilities;

#[doc = include_str!("../../../docs/walking.md")]
struct Walking;

#[doc = include_str!("../../../docs/transforms.md")]
struct Transforms;

#[doc = include_str!("../../../docs/base.md")]
struct Base;

#[doc = include_str!("../../../docs/text.md")]
struct Text;

#[doc = include_str!("../../../docs/tetrion.md")]
struct Tetrion;

#[doc = include_str!("../../../docs/javascript.md")]
struct Javascript;

#[doc = include_str!("../../../docs/queries.md")]
struct Queries;

#[cfg(feature = "jq")]
#[doc = include_str!("../../../docs/jq.md")]
struct Jq;

#[doc = include_str!("../../../docs/formats.md")]
struct Formats;

#[cfg(feature = "env")]
#[doc = include_str!("../../../docs/structs.md")]
struct Structs;

#[cfg(feature = "folders")]
#[doc = include_str!("../../../docs/saving.md")]
struct Saving;

#[cfg(feature = "properties")]
#[doc = include_str!("../../../docs/ini.md")]
struct Ini;

#[doc = include_str!("../../../docs/config.md")]
struct Config;

#[cfg(feature = "merge3")]
#[doc = include_str!("../../../docs/merging.md")]
struct Merging;
