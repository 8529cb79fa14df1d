//! Writes the organisers' inputs for a list of seeds.

use anyhow::Result;
use clap::Parser;
use std::path::PathBuf;
use std::process::ExitCode;
use tools::generate::{Board, Overrides};
use tools::{files, output, overwrites, seeds};

/// Writes one input for each line of SEEDS_FILE, as 0000.txt and on
#[derive(Parser)]
#[command(name = "gen", version)]
struct Args {
    /// A text file with one seed a line
    seeds_file: PathBuf,
    /// The folder to write into
    #[arg(short, long, default_value = "in", value_parser = output::folder_parser())]
    dir: PathBuf,
    #[command(flatten)]
    overrides: Overrides,
    /// Print the file, seed, K and W of each input, as CSV
    #[arg(short, long)]
    verbose: bool,
}

fn main() -> ExitCode {
    files::run_tool(|| run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    let seeds = seeds::read(&args.seeds_file)?;
    let path = |number| args.dir.join(format!("{number:04}.txt"));
    overwrites::refuse(&[&args.seeds_file], &Vec::from_iter((0..seeds.len()).map(path)))?;
    args.overrides.warn_of_gaps(&seeds);
    files::create_folder(&args.dir)?;
    if args.verbose {
        files::print("file,seed,K,W\n")?;
    }
    for (number, &seed) in seeds.iter().enumerate() {
        let board = Board::generate(seed, args.overrides);
        output::write(&path(number), board.to_string())?;
        if args.verbose {
            let (robots, walls) = (board.problem.robots.len(), board.wall_segments);
            files::print(&format!("{number:04},{seed},{robots},{walls}\n"))?;
        }
    }
    Ok(())
}
