//! A toolkit for nested data: query, reshape and layer JSON.

#[cfg(feature = "path")]
pub use obj_path as path;
#[cfg(feature = "text")]
pub use obj_text as text;
#[cfg(feature = "transform")]
pub use obj_transform as transform;
#[cfg(feature = "util")]
pub use obj_util as util;
