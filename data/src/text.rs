//! The one place where the bytes of a data file become text.

use crate::Problem;
use crate::problem::Report;

/// Decodes a file and ends its lines with `\n` alone.
pub(crate) fn decode(bytes: &[u8], report: &mut Report) -> Result<String, Problem> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(report.problem(None, "this is a workbook or an archive, not text; save the sheet as CSV"));
    }
    if bytes.starts_with(b"\x1F\x8B") {
        return Err(report.problem(None, "this file is compressed; unpack it with gunzip"));
    }
    let (encoding, mark) = encoding_rs::Encoding::for_bom(bytes).unwrap_or((unmarked_encoding(bytes), 0));
    let (text, damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() };
    let line_of = |wanted: fn(char) -> bool| text.lines().position(|line| line.contains(wanted)).map(|index| index + 1);
    if damaged {
        let line = line_of(|character| character == char::REPLACEMENT_CHARACTER);
        return Err(report.problem(line, format!("this line is not valid {}, as the rest is", encoding.name())));
    }
    if text.contains('\0') {
        return Err(report.problem(line_of(|character| character == '\0'), "a NUL character: this is not a text file"));
    }
    if encoding == encoding_rs::WINDOWS_1252 {
        let message = "not UTF-8, so it is read as Windows-1252; save it as UTF-8 if letters come out wrong";
        report.warn(line_of(|character| !character.is_ascii()), message);
    }
    Ok(text)
}

fn unmarked_encoding(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    match bytes {
        [1..=127, 0, _, 0, ..] => return encoding_rs::UTF_16LE,
        [0, 1..=127, 0, _, ..] => return encoding_rs::UTF_16BE,
        _ => {}
    }
    // Legacy text forms a UTF-8 sequence only by rare chance; a file with more of them than faults is damaged UTF-8.
    let (mut sequences, mut faults) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sequences += chunk.valid().bytes().filter(|&byte| byte >= 0xC0).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    if sequences >= faults { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 }
}

/// Whether the text is an integer as a program prints it. `007`, `+7` and `-0` are not, and so keep their spelling.
pub(crate) fn is_integer(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    text == "0" || (matches!(digits.as_bytes(), [b'1'..=b'9', ..]) && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Whether a program can write the text as a constant.
pub(crate) fn is_constant(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_lowercase())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && text != "not"
}

/// The lines that are not blank, trimmed, each with its number.
pub(crate) fn numbered_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
}
