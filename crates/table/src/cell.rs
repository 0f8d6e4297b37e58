//! What one cell can mean.

use bionomic_decimal::read_decimal;

const GAPS: [&str; 16] =
    ["", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "nd", "n.d.", "-", "--", "–", "—", "−", "."];
const DAYS: [u32; 12] = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cell {
    Gap,
    /// Its value if the decimal mark is a point, and if it is a comma. It has at least one.
    Number([Option<f64>; 2]),
    Date(Date),
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u32,
    /// 0 for a season that runs into the next year.
    pub month: u32,
    pub day: u32,
}

impl Cell {
    pub fn of(text: &str) -> Self {
        if GAPS.iter().any(|gap| gap.eq_ignore_ascii_case(text)) {
            return Self::Gap;
        }
        match [number(text, '.', ','), number(text, ',', '.')] {
            [None, None] => Date::of(text).map_or(Self::Text, Self::Date),
            readings => Self::Number(readings),
        }
    }

    pub fn is_a_value(self) -> bool {
        matches!(self, Self::Number(_) | Self::Date(_))
    }
}

/// Thousands may be parted by `other`, a space or an apostrophe, and only in threes.
fn number(text: &str, mark: char, other: char) -> Option<f64> {
    let (sign, rest) = match text.strip_prefix(['-', '−', '–']) {
        Some(rest) => ("-", rest),
        None => ("", text.strip_prefix('+').unwrap_or(text)),
    };
    let (digits, exponent) = rest.split_at(rest.find(['e', 'E']).unwrap_or(rest.len()));
    let (whole, decimals) = digits.split_once(mark).unwrap_or((digits, ""));
    let groups = Vec::from_iter(whole.split([other, ' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’']));
    let is_grouped = (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let whole = groups.concat();
    let are_digits = whole.bytes().chain(decimals.bytes()).all(|byte| byte.is_ascii_digit());
    if !are_digits || whole.len() + decimals.len() == 0 || groups.len() > 1 && !is_grouped {
        return None;
    }
    read_decimal(&format!("{sign}0{whole}.{decimals}0{exponent}")).filter(|value| value.is_finite())
}

impl Date {
    /// `2001-02` may be a month too.
    pub fn may_be_a_season(self) -> bool {
        self.month == 0 || self.day == 1 && self.month == (self.year + 1) % 100
    }

    /// A season such as `2012/13`, or ISO's `2001-03-31` or `2001-03`. A time of midnight, which spreadsheets add, may follow.
    fn of(text: &str) -> Option<Self> {
        let (date, time) = text.split_once(['T', ' ']).unwrap_or((text, ""));
        let part = |part: &str, length: usize| {
            part.parse()
                .ok()
                .filter(|_| part.len() == length && part.bytes().all(|byte| byte.is_ascii_digit()))
        };
        if let Some((year, next)) = text.split_once(['-', '/', '–'])
            && let Some(year) = part(year, 4)
            && (part(next, 4) == Some(year + 1) || part(next, 2) == Some((year + 1) % 100))
            && !(text.contains('-') && part(next, 2).is_some_and(|month| (1..=12).contains(&month)))
        {
            return Some(Self { year, month: 0, day: 1 });
        }
        let found = match Vec::from_iter(date.split('-'))[..] {
            [year, month] => Self { year: part(year, 4)?, month: part(month, 2)?, day: 1 },
            [year, month, day] => Self { year: part(year, 4)?, month: part(month, 2)?, day: part(day, 2)? },
            _ => return None,
        };
        let is_real =
            (1..=12).contains(&found.month) && (1..=found.days_in(found.month)).contains(&found.day);
        (is_real && time.chars().all(|sign| "0:.Z".contains(sign))).then_some(found)
    }

    fn days_in(self, month: u32) -> u32 {
        let is_leap =
            self.year.is_multiple_of(4) && (!self.year.is_multiple_of(100) || self.year.is_multiple_of(400));
        DAYS[month as usize - 1] + u32::from(is_leap && month == 2)
    }

    /// The year, and the share of it that has gone by.
    pub fn in_years(self) -> f64 {
        let days_before = |month: u32| (1..month).map(|month| self.days_in(month)).sum::<u32>();
        f64::from(self.year) + f64::from(days_before(self.month) + self.day - 1) / f64::from(days_before(13))
    }
}
