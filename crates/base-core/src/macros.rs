/// Builds a [`Set`](crate::Set) as `json!` builds a `Value`. A value is any expression that
/// converts into a `Set`: a primitive, a `Value`, a closure's `Set`, a node or a module.
///
/// ```
/// use base_core::{Set, Store, set};
/// use serde_json::json;
///
/// let mut store = Store::new();
/// let vat = store.create(0.25)?;
/// let order = store.create(set!({
///     "vat": vat,
///     "items": [{"price": 8}, {"price": 2 * 6}],
///     "count": Set::function(|node| Ok(json!(node.look_up("items")?.iter().count()))),
/// }))?;
///
/// store.node_mut(vat)?.set(0.2)?;
/// assert_eq!(store.node(order)?.get("vat")?.compute()?, 0.2);
/// assert_eq!(store.node(order)?.get("count")?.compute()?, 2);
/// # Ok::<(), base_core::Error>(())
/// ```
#[macro_export]
macro_rules! set {
    (@object [$($done:expr,)*]) => { $crate::Set::object([$($done),*]) };
    (@object [$($done:expr,)*] $key:tt : $value:tt $(, $($rest:tt)*)?) => {
        $crate::set!(@object [
            $($done,)* (::std::string::String::from($key), $crate::set!($value)),
        ] $($($rest)*)?)
    };
    (@object [$($done:expr,)*] $key:tt : $value:expr $(, $($rest:tt)*)?) => {
        $crate::set!(@object [
            $($done,)* (::std::string::String::from($key), $crate::Set::from($value)),
        ] $($($rest)*)?)
    };
    (@array [$($done:expr,)*]) => { $crate::Set::array([$($done),*]) };
    (@array [$($done:expr,)*] $value:tt $(, $($rest:tt)*)?) => {
        $crate::set!(@array [$($done,)* $crate::set!($value),] $($($rest)*)?)
    };
    (@array [$($done:expr,)*] $value:expr $(, $($rest:tt)*)?) => {
        $crate::set!(@array [$($done,)* $crate::Set::from($value),] $($($rest)*)?)
    };
    (null) => { $crate::Set::null() };
    ({}) => { <$crate::Set<'_> as ::std::default::Default>::default() };
    ([]) => { $crate::Set::array(::std::iter::empty::<$crate::Set<'_>>()) };
    ({ $($entries:tt)+ }) => { $crate::set!(@object [] $($entries)+) };
    ([ $($items:tt)+ ]) => { $crate::set!(@array [] $($items)+) };
    ($value:expr) => { $crate::Set::from($value) };
}
