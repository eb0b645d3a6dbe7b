//! The builtins on dates. jq leaves them to the C library, so they follow glibc in the C locale.
//! The calendar and the time zones are jiff's.

mod strftime;
mod strptime;

use std::sync::LazyLock;

use jiff::civil::{self, DateTime};
use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

use super::Builtin;
use crate::value::{Outcome, Val, fault};

const EPOCH: DateTime = civil::datetime(1970, 1, 1, 0, 0, 0, 0);
const ISO_8601: &str = "%Y-%m-%dT%H:%M:%SZ";
const OUT_OF_RANGE: &str = "is no time within the years -9999 to 9999";

pub(super) fn all() -> Vec<Builtin> {
    vec![
        plain!("now", |_| Ok(Timestamp::now().as_duration().as_secs_f64().into())),
        plain!("gmtime", |seconds| broken_down(&seconds, &TimeZone::UTC, "gmtime()")),
        plain!("localtime", |seconds| broken_down(&seconds, &TimeZone::system(), "localtime()")),
        plain!("mktime", |time| {
            let refusal = || fault::about(&[&time], "mktime requires parsed datetime inputs");
            seconds_of(&Fields::from_array(&time).ok_or_else(refusal)?, &time)
        }),
        plain!("strftime", |time, format| formatted(&time, &format, &gmt(), "strftime/1")),
        plain!("strflocaltime", |time, format| {
            formatted(&time, &format, &TimeZone::system(), "strflocaltime/1")
        }),
        plain!("strptime", |text, format| {
            let (fields, rest) = parsed(&text, &format)?;
            let rest = (!rest.is_empty()).then(|| Val::from(rest.to_owned()));
            Ok(fields.values().chain(rest).collect())
        }),
        plain!("fromdateiso8601", |text| match parsed(&text, &ISO_8601.into()) {
            Ok((fields, _)) => seconds_of(&fields, &text),
            Err(error) => text.as_text().and_then(|it| rfc_3339(it)).map(Val::from).ok_or(error),
        }),
    ]
}

/// A time as jq's array has it. A field may be out of its range, and then carries over: day 0 is
/// the last day of the month before.
#[derive(Default)]
struct Fields {
    year: i64,
    /// From 0.
    month: i64,
    day: i64,
    hour: i64,
    minute: i64,
    second: f64,
    /// From 0, which is Sunday.
    weekday: i64,
    /// From 0.
    day_of_year: i64,
}

impl Fields {
    fn of(time: DateTime) -> Self {
        Fields {
            year: time.year().into(),
            month: i64::from(time.month()) - 1,
            day: time.day().into(),
            hour: time.hour().into(),
            minute: time.minute().into(),
            second: time.second().into(),
            weekday: time.weekday().to_sunday_zero_offset().into(),
            day_of_year: i64::from(time.day_of_year()) - 1,
        }
    }

    /// Missing fields are 0, and a missing year is 1900.
    fn from_array(array: &Val<'_>) -> Option<Self> {
        let mut numbers = [1900, 0, 0, 0, 0, 0, 0, 0];
        for (number, element) in numbers.iter_mut().zip(array.as_array()?) {
            *number = element.value.as_number().filter(|it| !it.is_nan())? as i32;
        }
        let [year, month, day, hour, minute, second, weekday, day_of_year] = numbers.map(i64::from);
        Some(Fields { year, month, day, hour, minute, second: second as f64, weekday, day_of_year })
    }

    fn values<'a>(&self) -> impl Iterator<Item = Val<'a>> + use<'a> {
        let before = [self.year, self.month, self.day, self.hour, self.minute].map(|it| it as f64);
        let after = [self.weekday, self.day_of_year].map(|it| it as f64);
        before.into_iter().chain([self.second]).chain(after).map(Val::Number)
    }

    /// The time on a clock, to the second. The weekday and the day of the year do not count.
    fn to_datetime(&self) -> Option<DateTime> {
        let year = (self.year + self.month.div_euclid(12)).try_into().ok()?;
        let month = DateTime::new(year, self.month.rem_euclid(12) as i8 + 1, 1, 0, 0, 0, 0).ok()?;
        let minutes = ((self.day - 1) * 24 + self.hour) * 60 + self.minute;
        month.checked_add(SignedDuration::from_secs(minutes * 60 + self.second as i64)).ok()
    }
}

/// A time on the clocks of one zone. jiff's `Zoned` would end a day before the year 9999 does.
struct Moment {
    clock: DateTime,
    /// Seconds east of UTC.
    offset: i64,
    abbreviation: String,
}

impl Moment {
    fn at(seconds: i64, zone: &TimeZone) -> Option<Self> {
        let nearest = seconds.clamp(Timestamp::MIN.as_second(), Timestamp::MAX.as_second());
        let rule = zone.to_offset_info(Timestamp::from_second(nearest).ok()?);
        let offset = i64::from(rule.offset().seconds());
        let since_epoch = SignedDuration::from_secs(seconds.checked_add(offset)?);
        let clock = EPOCH.checked_add(since_epoch).ok()?;
        Some(Moment { clock, offset, abbreviation: rule.abbreviation().into() })
    }

    fn on_clock(clock: DateTime, zone: &TimeZone) -> Option<Self> {
        let seconds = zone.to_timestamp(clock).map(Timestamp::as_second);
        let beyond_timestamps = || {
            let as_utc = clock.duration_since(EPOCH).as_secs();
            Some(as_utc - i64::from(zone.to_offset(Timestamp::MAX).seconds()))
        };
        Moment::at(seconds.ok().or_else(beyond_timestamps)?, zone)
    }

    fn seconds(&self) -> i64 {
        self.clock.duration_since(EPOCH).as_secs() - self.offset
    }
}

/// UTC, by the name that jq gives it in `%Z`.
fn gmt() -> TimeZone {
    static GMT: LazyLock<TimeZone> =
        LazyLock::new(|| TimeZone::posix("GMT0").expect("it is valid"));
    GMT.clone()
}

fn seconds_of<'a>(fields: &Fields, source: &Val<'a>) -> Outcome<'a> {
    let time = fields.to_datetime().ok_or_else(|| fault::one(source, OUT_OF_RANGE))?;
    Ok(time.duration_since(EPOCH).as_secs_f64().into())
}

fn broken_down<'a>(value: &Val<'a>, zone: &TimeZone, name: &str) -> Outcome<'a> {
    let refusal = || fault::about(&[value], format!("{name} requires numeric inputs"));
    let seconds = value.as_number().ok_or_else(refusal)?;
    let moment = Moment::at(seconds as i64, zone).filter(|_| !seconds.is_nan());
    let mut fields = Fields::of(moment.ok_or_else(|| fault::one(value, OUT_OF_RANGE))?.clock);
    fields.second += seconds - seconds.floor();
    Ok(fields.values().collect())
}

fn formatted<'a>(time: &Val<'a>, format: &Val<'a>, zone: &TimeZone, name: &str) -> Outcome<'a> {
    let refusal = |what: &str| fault::about(&[time], format!("{name} requires {what}"));
    let moment = match time.as_number() {
        Some(seconds) => Moment::at(seconds as i64, zone).filter(|_| !seconds.is_nan()),
        None => {
            let fields =
                Fields::from_array(time).ok_or_else(|| refusal("parsed datetime inputs"))?;
            fields.to_datetime().and_then(|clock| Moment::on_clock(clock, zone))
        }
    };
    let moment = moment.ok_or_else(|| fault::one(time, OUT_OF_RANGE))?;
    let format = format.as_text().ok_or_else(|| refusal("a string format"))?;
    Ok(strftime::format(&moment, format).into())
}

/// The time at the start of `value`, and the rest of the text, which is empty or starts with a space.
fn parsed<'v, 'a>(value: &'v Val<'a>, format: &Val<'a>) -> Outcome<'a, (Fields, &'v str)> {
    let (Some(text), Some(format)) = (value.as_text(), format.as_text()) else {
        return Err(fault::about(&[value], "strptime/1 requires string inputs and arguments"));
    };
    strptime::parse(text, format).ok_or_else(|| {
        let (text, format) = (&**text, &**format);
        fault::about(&[value], format!("date \"{text}\" does not match format \"{format}\""))
    })
}

/// The seconds of a time with a fraction or an offset, which jq's `fromdate` refuses.
fn rfc_3339(text: &str) -> Option<f64> {
    let pieces = Pieces::parse(text).ok()?;
    let clock = pieces.date().to_datetime(pieces.time()?).duration_since(EPOCH);
    let micros = (clock - pieces.to_numeric_offset()?.duration_since(Offset::UTC)).as_micros();
    Some(if micros % 1_000_000 == 0 { (micros / 1_000_000) as f64 } else { micros as f64 / 1e6 })
}

/// The directives that stand for several others.
fn expansion(letter: char) -> Option<&'static str> {
    Some(match letter {
        'c' => "%a %b %e %H:%M:%S %Y",
        'D' | 'x' => "%m/%d/%y",
        'F' => "%Y-%m-%d",
        'r' => "%I:%M:%S %p",
        'R' => "%H:%M",
        'T' | 'X' => "%H:%M:%S",
        _ => return None,
    })
}

/// What follows a `%`, as in `-d` or `10Y`.
struct Directive<'f> {
    flags: &'f str,
    width: usize,
    /// `E` and `O` ask for a locale's other eras and digits, and the C locale has none.
    modifier: Option<char>,
    letter: char,
}

impl<'f> Directive<'f> {
    /// Takes a directive from the start of `format`.
    fn take(format: &mut &'f str) -> Option<Self> {
        const WIDEST: usize = 1000;
        let after_flags = format.trim_start_matches(['_', '-', '0', '^', '#']);
        let after_width = after_flags.trim_start_matches(|c: char| c.is_ascii_digit());
        let flags = &format[..format.len() - after_flags.len()];
        let width = after_flags[..after_flags.len() - after_width.len()].parse().unwrap_or(0);
        let modifier = after_width.chars().next().filter(|c| matches!(c, 'E' | 'O'));
        let mut rest = after_width[modifier.map_or(0, char::len_utf8)..].chars();
        let letter = rest.next()?;
        *format = rest.as_str();
        Some(Directive { flags, width: WIDEST.min(width), modifier, letter })
    }
}
