//! The functions of C's math library. The crate libm has those that the standard library lacks.

use super::Builtin;
use crate::value::{Outcome, Val, fault};

/// Builtins on their input.
macro_rules! unary {
    ($($name:literal: $function:expr),* $(,)?) => {
        [$(plain!($name, |x| Ok($function(number(&x)?).into()))),*]
    };
}

/// Builtins on two arguments.
macro_rules! binary {
    ($($name:literal: $function:expr),* $(,)?) => {
        [$(plain!($name, |_, x, y| Ok($function(number(&x)?, number(&y)?).into()))),*]
    };
}

pub(super) fn all() -> Vec<Builtin> {
    let unary = unary! {
        "floor": f64::floor, "ceil": f64::ceil, "round": f64::round, "trunc": f64::trunc,
        "rint": f64::round_ties_even, "fabs": f64::abs, "sqrt": f64::sqrt, "cbrt": f64::cbrt,
        "sin": f64::sin, "cos": f64::cos, "tan": f64::tan,
        "asin": f64::asin, "acos": f64::acos, "atan": f64::atan,
        "sinh": f64::sinh, "cosh": f64::cosh, "tanh": f64::tanh,
        "asinh": libm::asinh, "acosh": libm::acosh, "atanh": libm::atanh,
        "exp": f64::exp, "exp2": f64::exp2, "exp10": libm::exp10, "expm1": f64::exp_m1,
        "log": f64::ln, "log2": f64::log2, "log10": f64::log10, "log1p": f64::ln_1p,
        "erf": libm::erf, "erfc": libm::erfc, "lgamma": libm::lgamma, "tgamma": libm::tgamma,
        "j0": libm::j0, "j1": libm::j1, "y0": libm::y0, "y1": libm::y1,
        "_ilogb": |x| f64::from(libm::ilogb(x)),
    };
    let binary = binary! {
        "pow": f64::powf, "atan2": f64::atan2, "hypot": f64::hypot, "copysign": f64::copysign,
        "fmax": f64::max, "fmin": f64::min, "fdim": libm::fdim, "fmod": libm::fmod,
        "remainder": libm::remainder, "nextafter": libm::nextafter,
        "ldexp": |x, power| libm::ldexp(x, power as i32),
        "scalbln": |x, power| libm::scalbn(x, power as i32),
        "jn": |order, x| libm::jn(order as i32, x),
        "yn": |order, x| libm::yn(order as i32, x),
    };
    let others = [
        plain!("fma", |_, x, y, z| Ok(number(&x)?.mul_add(number(&y)?, number(&z)?).into())),
        plain!("frexp", |x| {
            let (fraction, power) = libm::frexp(number(&x)?);
            Ok([fraction, power.into()].into_iter().map(Val::Number).collect())
        }),
        plain!("modf", |x| {
            Ok(<[f64; 2]>::from(libm::modf(number(&x)?)).into_iter().map(Val::Number).collect())
        }),
    ];
    unary.into_iter().chain(binary).chain(others).collect()
}

fn number<'a>(value: &Val<'a>) -> Outcome<'a, f64> {
    value.as_number().ok_or_else(|| fault::one(value, "number required"))
}
