//! The options that bound a run's time and memory.

use std::time::Duration;

use crate::clingo::values::is_greatest;

#[derive(clap::Args, Clone, Default, Debug)]
pub struct Limits {
    /// Stop after this long; 0 is no limit
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub time_limit: Option<Duration>,
    /// Stop at this size, such as 2G [default: 80% of the memory allowed]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub memory_limit: Option<usize>,
}

fn parse_seconds(text: &str) -> Result<Duration, String> {
    if is_greatest(text) {
        return Ok(Duration::ZERO);
    }
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or_else(|| "expected a number of seconds, such as 10 or 0.5".into())
}

pub fn parse_size(text: &str) -> Result<usize, String> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let shift = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => Some(0),
        "K" | "KB" | "KIB" => Some(10),
        "M" | "MB" | "MIB" => Some(20),
        "G" | "GB" | "GIB" => Some(30),
        "T" | "TB" | "TIB" => Some(40),
        _ => None,
    };
    match number.trim().parse::<f64>().ok().zip(shift).map(|(number, shift)| number * 2_f64.powi(shift)) {
        Some(bytes) if bytes >= f64::from(1 << 20) => Ok(bytes as usize),
        _ => Err("expected at least 1M, with a unit, such as 500M or 2G".into()),
    }
}

/// A number of bytes as `--memory-limit` reads it.
pub fn display_size(bytes: usize) -> String {
    match bytes as f64 / f64::from(1 << 20) {
        megabytes if megabytes < 1024.0 => format!("{megabytes:.0}M"),
        megabytes => format!("{:.1}G", megabytes / 1024.0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_need_a_known_unit() {
        assert_eq!(parse_size("1.5g"), Ok(3 << 29));
        assert_eq!(parse_size("200 MB"), Ok(200 << 20));
        assert!(["500", "-1G", "2X", "G", "inf"].iter().all(|text| parse_size(text).is_err()));
    }
}
