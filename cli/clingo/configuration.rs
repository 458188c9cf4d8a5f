//! `--configuration`: one of clingo's presets, which only tune it, or a file, which can also say what to search for.

const PRESETS: [&str; 8] = ["auto", "frumpy", "jumpy", "tweety", "handy", "crafty", "trendy", "many"];

/// The options of a file's first entry, `NAME: OPTIONS`. Its later entries only tune further threads.
pub fn options(value: &str) -> Result<Vec<String>, String> {
    let name = value.split(',').next().unwrap_or(value);
    if PRESETS.iter().any(|preset| preset.eq_ignore_ascii_case(name)) {
        return Ok(Vec::new());
    }
    let bytes = std::fs::read(value).map_err(|error| {
        format!("--configuration takes a file or one of {}; cannot read {value}: {error}", PRESETS.join(", "))
    })?;
    let entry = first_entry(&String::from_utf8_lossy(&bytes));
    match entry.split_once(':') {
        Some((_, options)) => Ok(options.split_whitespace().map(|word| word.replace(['"', '\''], "")).collect()),
        None if entry.is_empty() => Ok(Vec::new()),
        None => Err(format!("{value} is no configuration, which starts as in `[name]: --restarts=L,60`")),
    }
}

/// A backslash at the end of a line continues it.
fn first_entry(text: &str) -> String {
    let mut entry = String::new();
    let lines = text.trim_start_matches('\u{feff}').lines().map(str::trim);
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let Some(start) = line.strip_suffix('\\') else { return entry + line };
        entry.extend([start, " "]);
    }
    entry
}
