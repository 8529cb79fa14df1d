//! Writes the organisers' inputs for a list of seeds.

use anyhow::{Context, Result, bail, ensure};
use clap::Parser;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use tools::files;
use tools::generate::{Case, Overrides};
use tools::text::quote;

/// Writes one input for each line of SEEDS_FILE, as 0000.txt and on
#[derive(Parser)]
#[command(name = "gen", version)]
struct Args {
    /// A text file with one seed a line
    seeds_file: PathBuf,
    /// The folder to write into
    #[arg(short, long, default_value = "in")]
    dir: PathBuf,
    #[command(flatten)]
    overrides: Overrides,
}

fn main() -> ExitCode {
    files::exit(run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    let seeds = read_seeds(&args.seeds_file)?;
    std::fs::create_dir_all(&args.dir)
        .with_context(|| format!("cannot create {}", args.dir.display()))?;
    for (number, &seed) in seeds.iter().enumerate() {
        let case = Case::generate(seed, args.overrides);
        files::write(&args.dir.join(format!("{number:04}.txt")), &case.to_string())?;
    }
    Ok(())
}

fn read_seeds(path: &Path) -> Result<Vec<u64>> {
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
