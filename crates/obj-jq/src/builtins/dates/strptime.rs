//! Reading a time by a format. jiff's parser wants a whole and valid date, and scripts rely on
//! glibc's, which takes any part of one.

use std::ops::RangeInclusive;

use jiff::civil::{Date, ISOWeekDate, Weekday};
use jiff::tz::TimeZone;

use super::{Directive, Fields, Moment, expansion};

const WEEKDAYS: &str = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday";
const MONTHS: &str =
    "January February March April May June July August September October November December";
/// What jq's array holds for a weekday and a day of the year that nothing tells.
const UNKNOWN_WEEKDAY: i64 = 8;
const UNKNOWN_DAY_OF_YEAR: i64 = 367;

/// The time, and the rest of `text`, which must be empty or start with a space.
pub(super) fn parse<'t>(text: &'t str, format: &str) -> Option<(Fields, &'t str)> {
    let mut parser = Parser { rest: text, ..Parser::default() };
    parser.format(format)?;
    if parser.rest.starts_with(|c| !is_space(c)) {
        return None;
    }
    Some((parser.fields()?, parser.rest))
}

fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r')
}

/// The text that is left, and what the directives have read so far.
#[derive(Default)]
struct Parser<'t> {
    rest: &'t str,
    year: Option<i64>,
    /// Whether the year had two digits, so that a century can complete it.
    is_short_year: bool,
    century: Option<i64>,
    month: Option<i64>,
    day: Option<i64>,
    /// The month and the day that `%s` gave, for those that nothing else gives.
    date_of_seconds: Option<(i64, i64)>,
    weekday: Option<i64>,
    day_of_year: Option<i64>,
    /// The number of the week, and the weekday with which weeks start.
    week: Option<(i64, i64)>,
    iso_year: Option<i64>,
    iso_week: Option<i64>,
    hour: i64,
    is_twelve_hours: bool,
    is_afternoon: bool,
    minute: i64,
    second: f64,
}

impl<'t> Parser<'t> {
    fn format(&mut self, mut format: &str) -> Option<()> {
        while let Some(next) = format.chars().next() {
            format = &format[next.len_utf8()..];
            match next {
                // `%:z` and `%.f` are errors in jq, and mean here what they do in jiff and chrono.
                '%' if let Some(rest) = format.strip_prefix(":z") => {
                    format = rest;
                    self.offset()?;
                }
                '%' if let Some(rest) = format.strip_prefix(".f") => {
                    format = rest;
                    if self.literal('.').is_some() {
                        self.directive('f')?;
                    }
                }
                '%' => self.directive(Directive::take(&mut format)?.letter)?,
                space if is_space(space) => self.skip_spaces(),
                other => self.literal(other)?,
            }
        }
        Some(())
    }

    fn directive(&mut self, letter: char) -> Option<()> {
        match letter {
            '%' => self.literal('%')?,
            'n' | 't' => self.skip_spaces(),
            'Y' => (self.year, self.is_short_year) = (Some(self.number(0..=9999)?), false),
            'y' => {
                let year = self.number(0..=99)?;
                self.year = Some(year + if year >= 69 { 1900 } else { 2000 });
                self.is_short_year = true;
            }
            'C' => self.century = Some(self.number(0..=99)?),
            'm' => self.month = Some(self.number(1..=12)? - 1),
            'b' | 'B' | 'h' => self.month = Some(self.name(MONTHS)?),
            'd' | 'e' => self.day = Some(self.number(1..=31)?),
            'j' => self.day_of_year = Some(self.number(1..=366)? - 1),
            'a' | 'A' => self.weekday = Some(self.name(WEEKDAYS)?),
            'u' => self.weekday = Some(self.number(1..=7)? % 7),
            'w' => self.weekday = Some(self.number(0..=6)?),
            'U' => self.week = Some((self.number(0..=53)?, 0)),
            'W' => {
                self.week = Some((self.number(0..=53)?, self.week.map_or(1, |(_, first)| first)))
            }
            'G' => self.iso_year = self.digits()?.parse().ok(),
            'g' => _ = self.number(0..=99)?,
            'V' => self.iso_week = Some(self.number(0..=53)?),
            'H' | 'k' => (self.hour, self.is_twelve_hours) = (self.number(0..=23)?, false),
            'I' | 'l' => (self.hour, self.is_twelve_hours) = (self.number(1..=12)? % 12, true),
            'p' | 'P' => self.is_afternoon = self.name("AM PM")? == 1,
            'M' => self.minute = self.number(0..=59)?,
            'S' => self.second = self.number(0..=61)? as f64,
            'f' => self.second += format!("0.{}", self.digits()?).parse::<f64>().ok()?,
            's' => self.seconds_since_epoch()?,
            'z' => self.offset()?,
            'Z' => {
                self.skip_spaces();
                self.rest = self.rest.trim_start_matches(|c| !is_space(c));
            }
            _ => self.format(expansion(letter)?)?,
        }
        Some(())
    }

    fn skip_spaces(&mut self) {
        self.rest = self.rest.trim_start_matches(is_space);
    }

    fn literal(&mut self, expected: char) -> Option<()> {
        self.rest.strip_prefix(expected).map(|rest| self.rest = rest)
    }

    fn digit(&mut self) -> Option<i64> {
        let digit = self.rest.chars().next()?.to_digit(10)?;
        self.rest = &self.rest[1..];
        Some(digit.into())
    }

    fn digits(&mut self) -> Option<&'t str> {
        let len = self.rest.bytes().take_while(u8::is_ascii_digit).count();
        let digits;
        (digits, self.rest) = self.rest.split_at(len);
        (len > 0).then_some(digits)
    }

    /// Takes digits for as long as the number can still be in `range`, so `%m%d` reads `35` as 5 March.
    fn number(&mut self, range: RangeInclusive<i64>) -> Option<i64> {
        self.skip_spaces();
        let mut number = self.digit()?;
        for _ in 0..range.end().ilog10() {
            if number * 10 <= *range.end()
                && let Some(digit) = self.digit()
            {
                number = number * 10 + digit;
            }
        }
        range.contains(&number).then_some(number)
    }

    /// The index of one of `names`, which may be in any case and cut to three letters.
    fn name(&mut self, names: &str) -> Option<i64> {
        let starts_text = |name: &&str| {
            self.rest.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name))
        };
        let (index, name) = (0..).zip(names.split(' ')).find_map(|(index, name)| {
            Some((index, [name, &name[..name.len().min(3)]].into_iter().find(starts_text)?))
        })?;
        self.rest = &self.rest[name.len()..];
        Some(index)
    }

    /// Passes over `Z`, `+02`, `+0200` or `+02:00`. jq's array has no place for an offset.
    fn offset(&mut self) -> Option<()> {
        self.skip_spaces();
        if self.literal('Z').is_some() {
            return Some(());
        }
        self.literal('+').or_else(|| self.literal('-'))?;
        self.digit().and(self.digit())?;
        let after_colon = self.rest.strip_prefix(':');
        if let Some(rest) = after_colon.filter(|it| it.starts_with(|c: char| c.is_ascii_digit())) {
            self.rest = rest;
        }
        match self.digit() {
            Some(tens) => self.digit().filter(|_| tens < 6).map(drop),
            None => Some(()),
        }
    }

    fn seconds_since_epoch(&mut self) -> Option<()> {
        let time = Fields::of(Moment::at(self.digits()?.parse().ok()?, &TimeZone::system())?.clock);
        (self.year, self.date_of_seconds) = (Some(time.year), Some((time.month, time.day)));
        (self.month, self.day) = (self.month.and(Some(time.month)), self.day.and(Some(time.day)));
        (self.hour, self.minute, self.second) = (time.hour, time.minute, time.second);
        self.weekday = self.weekday.and(Some(time.weekday));
        self.day_of_year = self.day_of_year.and(Some(time.day_of_year));
        Some(())
    }

    fn full_year(&self) -> Option<i64> {
        let in_century = self.year.filter(|_| self.is_short_year).map_or(0, |year| year % 100);
        self.century.map(|century| century * 100 + in_century).or(self.year)
    }

    /// The day that a week and a weekday name, counted from the start of the year.
    fn day_by_week(&self, new_year: Date) -> Option<i64> {
        let ((week, first_weekday), weekday) = (self.week?, self.weekday?);
        let new_years_weekday = i64::from(new_year.weekday().to_sunday_zero_offset());
        let first_week = (first_weekday - new_years_weekday).rem_euclid(7);
        Some(first_week + (week - 1) * 7 + (weekday - first_weekday).rem_euclid(7))
    }

    /// The day that `%G`, `%V` and a weekday name. glibc reads them and gives the year 1900.
    fn iso_date(&self) -> Option<Date> {
        let weekday = Weekday::from_sunday_zero_offset(self.weekday? as i8).ok()?;
        let date = ISOWeekDate::new(self.iso_year?.try_into().ok()?, self.iso_week? as i8, weekday);
        Some(date.ok()?.date())
    }

    /// What was read, with what follows from it.
    fn fields(&self) -> Option<Fields> {
        let hour = self.hour + if self.is_twelve_hours && self.is_afternoon { 12 } else { 0 };
        Some(Fields { hour, minute: self.minute, second: self.second, ..self.date()? })
    }

    fn date(&self) -> Option<Fields> {
        let has_date = self.full_year().or(self.month).or(self.day).is_some();
        if !has_date && let Some(date) = self.iso_date() {
            return Some(Fields::of(date.into()));
        }
        let year = self.full_year().unwrap_or(1900);
        let new_year = Date::new(year as i16, 1, 1).ok()?;
        let by_week = self.day_by_week(new_year);
        let day_of_year = self.day_of_year.or(by_week);
        let (mut month, mut day) = (self.month, self.day);
        let needs_date = by_week.is_some() || (has_date && self.date_of_seconds.is_none());
        if let Some(nth) = day_of_year.filter(|_| needs_date) {
            let date = Fields { year, day: nth + 1, ..Fields::default() }.to_datetime();
            let date = Fields::of(date.filter(|it| it.year() == new_year.year())?);
            (month, day) = (month.or(Some(date.month)), day.or(Some(date.day)));
        }
        let (usual_month, usual_day) = self.date_of_seconds.unwrap_or_default();
        let (month, day) = (month.unwrap_or(usual_month), day.unwrap_or(usual_day));
        let mut fields = Fields { year, month, day, ..Fields::default() };
        (fields.weekday, fields.day_of_year) = (UNKNOWN_WEEKDAY, UNKNOWN_DAY_OF_YEAR);
        if has_date {
            let date = fields.to_datetime()?.date();
            fields.weekday = date.weekday().to_sunday_zero_offset().into();
            fields.day_of_year = date.duration_since(new_year).as_hours() / 24;
        }
        fields.weekday = self.weekday.unwrap_or(fields.weekday);
        fields.day_of_year = day_of_year.unwrap_or(fields.day_of_year);
        Some(fields)
    }
}
