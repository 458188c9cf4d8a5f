//! The one place where the bytes of a program become text, however an editor saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Text without a byte-order mark, whose lines end with `\n` alone.
#[derive(Debug, PartialEq, Eq)]
pub struct Decoded {
    pub text: String,
    /// The offset of the first character inside quotes that was no UTF-8, and was taken for Windows-1252.
    /// Elsewhere the guess cannot change an answer.
    pub guessed: Option<usize>,
}

/// Fails, with the cause, on what is not text.
pub fn decode(mut bytes: Vec<u8>) -> Result<Decoded, &'static str> {
    match bytes[..] {
        [0x1F, 0x8B, ..] => return Err("it is compressed; unpack it with gunzip"),
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err("it is an archive or an office document; save the program as plain text");
        }
        _ if bytes.starts_with(b"%PDF-1.") || bytes.starts_with(b"{\\rtf") => {
            return Err("it is a formatted document; save the program as plain text");
        }
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err("it is in UTF-32; save it as UTF-8"),
        _ => {}
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or((unmarked_encoding(&bytes), 0));
    if encoding == UTF_8 {
        bytes.drain(..mark);
    } else {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        bytes = text.ok_or("it starts as UTF-16 but is damaged or cut off")?.into_owned().into_bytes();
    }
    if bytes.contains(&0) {
        return Err("it holds NUL bytes, so it is not a text file");
    }
    // DOS tools end a file with Ctrl-Z.
    bytes.pop_if(|last| *last == 0x1A);
    if bytes.contains(&b'\r') {
        unify_line_ends(&mut bytes);
    }
    Ok(match String::from_utf8(bytes) {
        Ok(text) => Decoded { text, guessed: None },
        Err(error) => decode_legacy(error.as_bytes()),
    })
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [9..=126, 0, 9..=255, 0, ..] => UTF_16LE,
        [0, 9..=126, 0, 9..=255, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

fn unify_line_ends(bytes: &mut Vec<u8>) {
    let mut previous = 0;
    bytes.retain_mut(|byte| {
        let ends_pair = previous == b'\r' && *byte == b'\n';
        previous = *byte;
        if *byte == b'\r' {
            *byte = b'\n';
        }
        !ends_pair
    });
}

/// Keeps what is valid UTF-8, since files that were joined or edited by several people mix both encodings.
fn decode_legacy(bytes: &[u8]) -> Decoded {
    let mut decoded = Decoded { text: String::with_capacity(bytes.len()), guessed: None };
    let (mut in_string, mut in_comment, mut escaped) = (false, false, false);
    for chunk in bytes.utf8_chunks() {
        for byte in chunk.valid().bytes() {
            match byte {
                b'\n' => (in_string, in_comment) = (false, false),
                b'"' if !in_comment && !escaped => in_string = !in_string,
                b'%' if !in_string => in_comment = true,
                _ => {}
            }
            escaped = byte == b'\\' && !escaped;
        }
        decoded.text.push_str(chunk.valid());
        if in_string && !chunk.invalid().is_empty() {
            decoded.guessed.get_or_insert(decoded.text.len());
        }
        decoded.text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    decoded
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "p(\"é\").\nq.\n";

    fn text(bytes: impl Into<Vec<u8>>) -> String {
        decode(bytes.into()).unwrap().text
    }

    #[test]
    fn marks_and_line_ends() {
        assert_eq!(text(format!("\u{FEFF}{CLEAN}")), CLEAN);
        assert_eq!(text(CLEAN.replace('\n', "\r\n")), CLEAN);
        assert_eq!(text(CLEAN.replace('\n', "\r")), CLEAN);
        assert_eq!(text(format!("{CLEAN}\x1A")), CLEAN);
    }

    #[test]
    fn utf16_with_and_without_a_mark() {
        for marked in [format!("\u{FEFF}{CLEAN}"), CLEAN.into()] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(text(marked.encode_utf16().flat_map(order).collect::<Vec<_>>()), CLEAN);
            }
        }
    }

    #[test]
    fn a_guess_is_reported_only_where_it_matters() {
        assert_eq!(decode(b"p(\"\xE9\").\nq.\n".into()), Ok(Decoded { text: CLEAN.into(), guessed: Some(3) }));
        assert_eq!(decode(b"% \"caf\xE9\"".into()), Ok(Decoded { text: "% \"café\"".into(), guessed: None }));
    }

    #[test]
    fn binary_files_are_refused() {
        for bytes in [&b"\x7FELF\x02\x01\x01\0\0"[..], b"\x1F\x8B\x08", b"\xFF\xFEa\0b"] {
            assert!(decode(bytes.into()).is_err());
        }
    }
}
