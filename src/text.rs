//! Reads text as people save it: decodes the bytes, and splits the text into words, with errors
//! that name their line. `problem` parses the input with this module, and the tools parse answers
//! with it.
//!
//! The `tools` crate compiles this file too, so it must not use `planner`, `lanes` or `cli`.

use std::fmt;
use std::io::{ErrorKind, Read};
use std::num::IntErrorKind;
use std::ops::RangeInclusive;

/// The bytes in one MiB.
pub const MEBIBYTE: usize = 1 << 20;

/// What is wrong with a text, and on which line.
#[derive(Debug, PartialEq, Eq)]
pub struct TextError {
    /// The line of the fault, counted from 1.
    pub line: usize,
    pub cause: String,
    /// Whether the fault lies at the very end of the text, so that more text might remove it.
    may_be_cut_short: bool,
}

impl TextError {
    /// Makes an error for the line on which `good`, the text before the fault, ends.
    pub fn after(good: &str, cause: impl Into<String>) -> Self {
        Self { line: 1 + good.matches('\n').count(), cause: cause.into(), may_be_cut_short: false }
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "line {}: {}", self.line, self.cause)
    }
}

impl std::error::Error for TextError {}

/// Reads and [decodes](decode) `source`, and calls `parse` on all the text so far after each read.
/// Returns as soon as `parse` succeeds, or fails in a way that more text cannot change. So a pipe
/// that stays open holds nothing up. A text of over `most_mebibytes` MiB is refused at its first
/// excess byte.
pub fn read_until_parsed<T>(
    mut source: impl Read,
    most_mebibytes: usize,
    parse: impl Fn(&str) -> Result<T, TextError>,
) -> Result<T, TextError> {
    // One read has room for all that has arrived, so `parse` sees any text that is left over.
    let mut bytes = vec![0; most_mebibytes * MEBIBYTE + 1];
    let mut size = 0;
    let cause = loop {
        let added = match source.read(&mut bytes[size..]) {
            Ok(added) => added,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => break format!("cannot read: {error}"),
        };
        size += added;
        if size == bytes.len() {
            break format!("the text is longer than {most_mebibytes} MiB");
        }
        match decode(&bytes[..size]).and_then(|text| parse(&text)) {
            Err(error) if error.may_be_cut_short && added > 0 => {}
            result => return result,
        }
    };
    Err(TextError::after(&String::from_utf8_lossy(&bytes[..size]), cause))
}

/// Stands in for bytes that cannot be decoded. A real NUL in the text is a fault too, so one search
/// for this character finds both kinds of fault.
const UNDECODABLE: char = '\0';

/// Decodes UTF-8 with or without a byte-order mark, or UTF-16 with one. Every kind of line end
/// becomes `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, TextError> {
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => decode_utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => decode_utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => decode_utf8(rest),
    };
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    match text.split_once(UNDECODABLE) {
        Some((good, rest)) => Err(TextError {
            may_be_cut_short: rest.is_empty(),
            ..TextError::after(good, "not UTF-8 text, nor UTF-16 with a byte-order mark")
        }),
        None => Ok(text),
    }
}

fn decode_utf8(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().first().map(|_| UNDECODABLE));
    }
    text
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    let letters = char::decode_utf16(pairs.iter().copied().map(unit));
    letters
        .map(|letter| letter.unwrap_or(UNDECODABLE))
        .chain(odd_byte.iter().map(|_| UNDECODABLE))
        .collect()
}

/// A cursor over the whitespace-separated words of a text. Its errors name the line of the word
/// that was taken last.
pub struct Words<'text> {
    text: &'text str,
    /// The length in bytes of the text up to the end of the word that was taken last.
    taken: usize,
}

impl<'text> Words<'text> {
    pub fn new(text: &'text str) -> Self {
        Self { text, taken: 0 }
    }

    /// Makes an error for the word that was taken last.
    pub fn error(&self, cause: impl Into<String>) -> TextError {
        TextError::after(&self.text[..self.taken], cause)
    }

    /// Makes an error for the word that was taken last. The rest of that word may still be on its
    /// way. If the word ends the text, [`read_until_parsed`] then reads on.
    pub fn error_unless_cut(&self, cause: impl Into<String>) -> TextError {
        TextError { may_be_cut_short: self.taken == self.text.len(), ..self.error(cause) }
    }

    /// Returns the next word without taking it.
    pub fn peek(&self) -> Option<&'text str> {
        self.text[self.taken..].split_whitespace().next()
    }

    /// Takes the next word. `what` names the expected word in the error for a text that has ended.
    pub fn word(&mut self, what: impl fmt::Display) -> Result<&'text str, TextError> {
        let rest = self.text[self.taken..].trim_start();
        let Some(word) = self.peek() else {
            let state = if self.taken == 0 { "is empty" } else { "ends early" };
            let error = self.error(format!("the text {state}: expected {what}"));
            return Err(TextError { may_be_cut_short: true, ..error });
        };
        self.taken = self.text.len() - rest.len() + word.len();
        Ok(word)
    }

    /// Takes the next word as a whole number in the `allowed` range. `what` names the number in an
    /// error.
    pub fn number(
        &mut self,
        what: impl fmt::Display,
        allowed: RangeInclusive<usize>,
    ) -> Result<usize, TextError> {
        let word = self.word(&what)?;
        let fault = match word.parse::<i64>() {
            Ok(number) => match usize::try_from(number) {
                Ok(number) if allowed.contains(&number) => return Ok(number),
                _ if allowed.start() == allowed.end() => format!("must be {}", allowed.start()),
                _ => format!("must be from {} to {}", allowed.start(), allowed.end()),
            },
            Err(error) if *error.kind() == IntErrorKind::PosOverflow => "is too large".into(),
            Err(_) => "must be a whole number".into(),
        };
        Err(self.error_unless_cut(format!("{what} {fault}: found {}", quote(word))))
    }
}

/// Quotes a word for a one-line message: control characters are escaped, and only the first 40
/// characters are shown.
pub fn quote(word: &str) -> String {
    const SHOWN: usize = 40;
    let start: String = word.chars().take(SHOWN).collect();
    format!("{start:?}{}", if start.len() < word.len() { "..." } else { "" })
}
