//! Files of decimal words, in UTF-8 or UTF-16.

use super::list::{List, Numeral};
use crate::error::{Error, ErrorKind, Result, ensure};
use crate::runtime::libc_calls::Uncancellable;
use crate::runtime::memory;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const MIN_READ: usize = 64 << 10;

/// The text of UTF-8 or UTF-16 bytes. Invalid bytes become U+FFFD, which the list refuses at its place.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let is_utf32 = matches!(bytes, [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..]);
    ensure!(!is_utf32, InvalidArgument, "the file is in UTF-32: save it as UTF-8");
    // Without a mark, the first character is ASCII and so has a zero byte in UTF-16.
    let unit: Option<fn([u8; 2]) -> u16> = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
        _ => None,
    };
    let mut text = String::new();
    let mut append =
        |part: &str| memory::retried(|| text.try_reserve(part.len()).ok()).map(|()| text.push_str(part));
    let outcome = match unit {
        Some(unit) => {
            let (pairs, odd) = bytes.as_chunks();
            let characters = char::decode_utf16(pairs.iter().copied().map(unit)).map(|c| c.ok());
            let mut characters = characters.chain(odd.iter().map(|_| None));
            characters
                .try_for_each(|c| append(c.unwrap_or(char::REPLACEMENT_CHARACTER).encode_utf8(&mut [0; 4])))
        }
        None => bytes.utf8_chunks().try_for_each(|chunk| {
            append(chunk.valid())?;
            append(if chunk.invalid().is_empty() { "" } else { "\u{fffd}" })
        }),
    };
    outcome.map(|()| text)
}

/// A negative number is a signed digit, in two's complement.
fn word(numeral: &Numeral) -> Option<u64> {
    let size = numeral
        .digits()
        .try_fold(0u64, |size, digit| size.checked_mul(10)?.checked_add((digit - b'0').into()))?;
    Some(if numeral.is_negative() { size.wrapping_neg() } else { size })
}

fn parse(text: &str, most: usize) -> Result<Vec<u64>> {
    let mut list = List::new(text);
    let mut words = memory::reserved(most.min(text.len().div_ceil(2)))?;
    while words.len() < most {
        let Some(numeral) = list.next_numeral()? else { break };
        words.push(word(&numeral).ok_or_else(|| list.refuse(&numeral, "it does not fit in 64 bits"))?);
        if words.len() == most {
            list.stop_after(&numeral)?;
        }
    }
    Ok(words)
}

/// The lines of `text` that are known to be complete.
fn whole_lines(text: &str) -> Option<&str> {
    let lines = &text[..text.rfind(['\n', '\r'])? + 1];
    (!lines.trim_end_matches(['\n', '\r']).ends_with('\\')).then_some(lines)
}

fn unreadable(error: io::Error) -> Error {
    Error::new(ErrorKind::InvalidArgument, error.to_string())
}

/// Stops reading once `most` numbers lie in whole lines: the file may be far longer than the vector, or a pipe that stays open.
fn read_from(mut file: impl Read, most: usize) -> Result<Vec<u64>> {
    let mut bytes = Vec::new();
    let mut filled = 0;
    let mut digit_runs = 0;
    let mut in_digits = false;
    let mut next_try = 0;
    loop {
        if filled == bytes.len() {
            let more = filled.max(MIN_READ);
            memory::retried(|| bytes.try_reserve_exact(more).ok())?;
            bytes.resize(filled + more, 0);
        }
        let fresh = match file.read(&mut bytes[filled..]) {
            Ok(0) => return parse(&decode(&bytes[..filled])?, most),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            fresh => fresh.map_err(unreadable)?,
        };
        for byte in bytes[filled..][..fresh].iter().filter(|&&byte| byte != 0) {
            digit_runs += usize::from(in_digits && !byte.is_ascii_digit());
            in_digits = byte.is_ascii_digit();
        }
        filled += fresh;
        // Tries that fail grow rarer, which bounds their cost.
        if digit_runs >= most && filled >= next_try {
            next_try = if filled < MIN_READ { 0 } else { filled + filled / 2 };
            let text = decode(&bytes[..filled])?;
            let words = whole_lines(&text).and_then(|lines| parse(lines, most).ok());
            if let Some(words) = words.filter(|words| words.len() == most) {
                return Ok(words);
            }
        }
    }
}

/// The first `most` numbers of a file, or all if it has fewer.
pub fn read_words(path: &Path, most: usize) -> Result<Vec<u64>> {
    let _reading = Uncancellable::new();
    let words = File::open(path)
        .map_err(unreadable)
        .and_then(|file| if most == 0 { Ok(Vec::new()) } else { read_from(file, most) });
    words.map_err(|error| Error::new(error.kind(), format!("{}: {error}", path.display())))
}
