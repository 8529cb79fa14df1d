//! Changes to a file's text, made so that its comments and layout survive.

use proc_macro2::Span;
use std::ops::Range;

/// A list of changes to one text. Each is a range of bytes, and the text that replaces it.
#[derive(Default)]
pub struct Edits(Vec<(Range<usize>, String)>);

impl Edits {
    /// Notes a change, unless an earlier change replaces all of its `range` anyway.
    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        if !self.covers(&range) {
            self.0.push((range, text.into()));
        }
    }

    pub fn remove(&mut self, span: Span) {
        self.replace(span.byte_range(), "");
    }

    pub fn covers(&self, inner: &Range<usize>) -> bool {
        self.0.iter().any(|(range, _)| range.start <= inner.start && inner.end <= range.end)
    }

    pub fn apply(mut self, mut source: String) -> String {
        self.0.sort_by_key(|(range, _)| range.start);
        for (range, text) in self.0.into_iter().rev() {
            let range = if text.is_empty() { whole_lines(&source, range) } else { range };
            source.replace_range(range, &text);
        }
        source
    }
}

/// Widens a `range` that is to be removed, over the blanks before it and the line break after it.
/// So no empty line is left behind.
fn whole_lines(source: &str, range: Range<usize>) -> Range<usize> {
    let start = source[..range.start].trim_end_matches(' ').len();
    start..range.end + usize::from(source[range.end..].starts_with('\n'))
}
