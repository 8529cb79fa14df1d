//! Lists of seeds, in a file or on the command line.

use crate::files;
use crate::text::quote;
use anyhow::{Context, Result, bail, ensure};
use std::path::Path;

const MOST_SEEDS: u64 = 1_000_000;

/// Parses a list of seeds and ranges, such as `11,34,90-99`, or else reads the file that `text`
/// names. Returns the seeds sorted, and without duplicates.
pub fn parse(text: &str) -> Result<Vec<u64>> {
    let mut seeds = file_in(text).map_or_else(|| parse_list(text), read)?;
    seeds.sort();
    seeds.dedup();
    Ok(seeds)
}

/// Returns `text` as a path, unless it looks like a list of seeds.
pub fn file_in(text: &str) -> Option<&Path> {
    let is_list = text.chars().all(|letter| letter.is_ascii_digit() || ",-+ ".contains(letter));
    (!is_list).then(|| Path::new(text))
}

fn parse_list(text: &str) -> Result<Vec<u64>> {
    let mut seeds = Vec::new();
    for item in text.split(',') {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        let number = |word: &str| {
            word.trim()
                .parse::<u64>()
                .with_context(|| format!("{} is no seed or range", quote(item)))
        };
        let (first, last) = (number(first)?, number(last)?);
        ensure!(first <= last, "the first seed is after the last");
        ensure!(last - first < MOST_SEEDS - seeds.len() as u64, "more than {MOST_SEEDS} seeds");
        seeds.extend(first..=last);
    }
    Ok(seeds)
}

/// Reads a file that has one seed on each line. Blank lines are passed over.
pub fn read(path: &Path) -> Result<Vec<u64>> {
    let mut seeds = Vec::new();
    for (line, number) in files::read_text(path)?.lines().map(str::trim).zip(1..) {
        match line.parse() {
            Ok(seed) => seeds.push(seed),
            Err(_) if line.is_empty() => {}
            Err(_) => bail!(
                "{}: line {number}: a seed is one whole number below 2^64: found {}",
                path.display(),
                quote(line)
            ),
        }
    }
    ensure!(!seeds.is_empty(), "{}: no seeds in the file", path.display());
    Ok(seeds)
}
