#![doc = include_str!("../README.md")]

mod error;
#[cfg(all(doctest, feature = "tetrion", feature = "futures", feature = "yaml", feature = "toml"))]
mod manual;
pub mod prelude;

#[cfg(feature = "config")]
pub use base_config as config;
#[cfg(feature = "context")]
pub use base_context as context;
#[cfg(feature = "base")]
pub use base_core as base;
pub use error::{Error, Result};
#[cfg(feature = "_format")]
pub use obj_format as format;
#[cfg(feature = "jq")]
pub use obj_jq as jq;
#[cfg(feature = "path")]
pub use obj_path as path;
#[cfg(feature = "query")]
pub use obj_query as query;
#[cfg(feature = "text")]
pub use obj_text as text;
#[cfg(feature = "transform")]
pub use obj_transform as transform;
#[cfg(feature = "util")]
pub use obj_util as util;
pub use serde_json;
#[cfg(feature = "tetrion")]
pub use tetrion;
#[cfg(feature = "traverse")]
pub use traverse;
