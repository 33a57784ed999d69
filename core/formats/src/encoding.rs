//! Turns a file's bytes into text. Every reader of users' files starts here.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use jointbase_model::diagnostic::{Diagnostic, Locator, Position, excerpt};

const START: Option<Position> = Some(Position { line: 1, column: 1 });

pub struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Why the text may not be what its author meant.
    pub doubt: Option<String>,
}

/// Decodes by the byte-order mark, else by `label`, else as UTF-8. It never guesses a code page.
pub fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<Decoded<'a>, Diagnostic> {
    if bytes.len() as u64 > jointbase_model::limits::FILE_BYTES {
        return Err(Diagnostic::error(
            None,
            format!(
                "the file is over the limit of {} MiB",
                jointbase_model::limits::FILE_BYTES >> 20
            ),
        ));
    }
    let mut doubt = None;
    let encoding = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(Diagnostic::error(
                START,
                "the file is UTF-32, which is not read; save it as UTF-8",
            ));
        }
        [0xEF, 0xBB, 0xBF, ..] => UTF_8,
        _ if let Some(wide) = wide_encoding(bytes) => wide,
        _ => match label {
            None => UTF_8,
            Some(label) => {
                let unknown = || {
                    Diagnostic::error(
                        START,
                        format!("the encoding `{}` is not known", excerpt(label)),
                    )
                };
                // A file that says UTF-16 in single bytes is UTF-8: Windows programs write these.
                let named = Encoding::for_label_no_replacement(label.as_bytes())
                    .ok_or_else(unknown)?
                    .output_encoding();
                if named != UTF_8 && !bytes.is_ascii() && std::str::from_utf8(bytes).is_ok() {
                    doubt = Some(format!(
                        "the file is read as {label}, as it says, but it looks like UTF-8; \
                         if letters come out garbled, correct the encoding"
                    ));
                }
                named
            }
        },
    };
    let text = match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(Cow::Borrowed(text)) => Cow::Borrowed(text.trim_start_matches('\u{FEFF}')),
        Some(Cow::Owned(mut text)) => {
            text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
            Cow::Owned(text)
        }
        None => return Err(malformed(bytes, encoding)),
    };
    Ok(Decoded { text, doubt })
}

fn malformed(bytes: &[u8], encoding: &'static Encoding) -> Diagnostic {
    let mut decoder = encoding.new_decoder_with_bom_removal();
    let mut good = String::with_capacity(
        decoder
            .max_utf8_buffer_length_without_replacement(bytes.len())
            .unwrap_or_default(),
    );
    let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut good, true);
    let bad = if let DecoderResult::Malformed(bad, after) = result {
        usize::from(bad + after)
    } else {
        0
    };
    let byte = bytes
        .get(read.saturating_sub(bad))
        .copied()
        .unwrap_or_default();
    let message = format!(
        "the byte 0x{byte:02X} is not {}; save the file as UTF-8, or name its encoding (such as windows-1252)",
        encoding.name()
    );
    Diagnostic::error(
        Some(Locator::new(good.as_bytes()).locate(good.len())),
        message,
    )
}

/// Decodes XML, which names its own encoding.
pub(crate) fn decode_xml(bytes: &[u8]) -> Result<Decoded<'_>, Diagnostic> {
    let start = bytes.trim_ascii_start();
    let head = String::from_utf8_lossy(&start[..start.len().min(200)]);
    let declaration = head
        .strip_prefix("<?xml")
        .and_then(|rest| rest.split("?>").next());
    decode(
        bytes,
        declaration.and_then(|text| text.split_once("encoding")?.1.split(['"', '\'']).nth(1)),
    )
}

/// Decodes the start of a file well enough to tell its format.
pub fn decode_roughly(bytes: &[u8]) -> Cow<'_, str> {
    wide_encoding(bytes).unwrap_or(UTF_8).decode(bytes).0
}

/// UTF-16, by its mark or by the zeros in plain letters.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}
