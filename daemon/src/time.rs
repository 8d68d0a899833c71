//! Times of arrival, which are seconds since 1970, and lengths of time, as people write them.

use std::time::{Duration, SystemTime};

use chrono::{DateTime, Local, NaiveDate, NaiveDateTime, NaiveTime, SecondsFormat};

pub fn now() -> u64 {
    seconds(SystemTime::now())
}

pub fn seconds(time: SystemTime) -> u64 {
    time.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |since| since.as_secs())
}

pub fn parse_duration(text: &str) -> Result<Duration, &'static str> {
    let (digits, unit) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(text.len()));
    let scale = match unit {
        "ms" => Some(1),
        "" | "s" => Some(1000),
        "m" => Some(60_000),
        "h" => Some(3_600_000),
        "d" => Some(86_400_000),
        _ => None,
    };
    let time = scale.zip(digits.parse::<u32>().ok()).map(|(scale, count)| Duration::from_millis(scale) * count);
    time.ok_or("expected a time such as 500ms, 30s, 10m, 2h or 7d")
}

/// Reads RFC 3339, a local date with or without a time, seconds since 1970, or a length of time before now.
pub fn parse_moment(text: &str) -> Result<u64, &'static str> {
    let local = || {
        let spelled = text.replacen('T', " ", 1);
        let with_time = |format| NaiveDateTime::parse_from_str(&spelled, format).ok();
        let midnight = || Some(NaiveDate::parse_from_str(text, "%Y-%m-%d").ok()?.and_time(NaiveTime::MIN));
        let time = with_time("%Y-%m-%d %H:%M:%S%.f").or_else(|| with_time("%Y-%m-%d %H:%M")).or_else(midnight)?;
        Some(time.and_local_timezone(Local).earliest()?.timestamp())
    };
    let date = DateTime::parse_from_rfc3339(text).ok().map(|time| time.timestamp()).or_else(local);
    // A small bare number is more likely a length of time without its unit than a moment of 1970.
    let count = text.strip_prefix('@').or(Some(text).filter(|text| text.len() >= 9)).and_then(|text| text.parse().ok());
    let ago = || parse_duration(text).ok().filter(|_| text.ends_with(char::is_alphabetic));
    let moment =
        date.map(|seconds| seconds.max(0) as u64).or(count).or_else(|| Some(now().saturating_sub(ago()?.as_secs())));
    moment.ok_or("expected a moment such as 2h (ago), \"2026-03-01 14:00\", 2026-03-01T14:00:00Z or @1772373600")
}

/// RFC 3339, in UTC.
pub fn format_moment(seconds: u64) -> String {
    let time = i64::try_from(seconds).ok().and_then(|seconds| DateTime::from_timestamp(seconds, 0));
    time.map_or(format!("@{seconds}"), |time| time.to_rfc3339_opts(SecondsFormat::Secs, true))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn moments_are_read_in_each_spelling() {
        for text in ["2026-03-01T14:00:00Z", "2026-03-01 15:00:00.5+01:00", "@1772373600", "1772373600"] {
            assert_eq!(parse_moment(text).map(format_moment).as_deref(), Ok("2026-03-01T14:00:00Z"), "{text}");
        }
        assert_eq!(parse_moment("2026-03-01T14:00").unwrap() - parse_moment("2026-03-01").unwrap(), 14 * 3600);
        let (before, ago, after) = (now(), parse_moment("2h").unwrap(), now());
        assert!((before..=after).contains(&(ago + 7200)));
        for text in ["", "30", "yesterday", "2026-13-01", "@-1"] {
            assert!(parse_moment(text).is_err(), "{text}");
        }
    }
}
