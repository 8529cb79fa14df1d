//! Scores an answer, and draws it.

mod page;
mod picture;

use anyhow::{Context, Result};
use clap::Parser;
use page::Page;
use std::path::PathBuf;
use std::process::ExitCode;
use tools::answer::Answer;
use tools::problem::Problem;
use tools::{files, judge, output, overwrites, sim};

/// The size limit for an answer, all of which goes into the page. It is several times the size of
/// the longest legal answer. The page's `formats.js` has the same limit.
const MOST_ANSWER_MEBIBYTES: usize = 8;

/// Prints the score of an answer, and writes a page that plays it
#[derive(Parser)]
#[command(name = "vis", version)]
struct Args {
    /// The input file
    input: PathBuf,
    /// The answer file
    output: PathBuf,
    /// Where to write the page. `-` is stdout, and the score then goes to stderr
    #[arg(long, value_name = "FILE", default_value = "vis.html")]
    html: PathBuf,
    /// Also write an animated picture. `-` is stdout here too
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Args {
    fn writes(&self) -> Vec<&PathBuf> {
        [&self.html].into_iter().chain(&self.svg).collect()
    }
}

fn main() -> ExitCode {
    files::run_tool(|| run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    overwrites::refuse(&[&args.input, &args.output], &args.writes())?;
    let mut page = Page::new(&args.input, &args.output);
    let judged = score(args, &mut page);
    // What is written always shows this run, so that an old page cannot pass for a new one.
    page.reason = judged.as_ref().err().map(|error| format!("{error:#}"));
    let written =
        output::write(&args.html, page.render()?).and_then(|()| match (&args.svg, &judged) {
            (Some(path), Ok((problem, answer))) => {
                output::write(path, picture::render(problem, answer)?)
            }
            (Some(path), Err(error)) => {
                output::write(path, picture::refusal(&format!("{error:#}"))?)
            }
            (None, _) => Ok(()),
        });
    judged.and(written)
}

/// Reads the input and the answer, and prints the score, which is 0 for an illegal answer. It also
/// puts the texts that it has read into `page`.
fn score(args: &Args, page: &mut Page) -> Result<(Problem, Answer)> {
    let problem = files::parse(&args.input, Problem::read);
    let bytes = files::parse(&args.output, |file| files::read_all(file, MOST_ANSWER_MEBIBYTES));
    // The page gets the answer even if it cannot be scored here, as it may be given another input.
    if let Ok(bytes) = &bytes {
        page.answer = tools::text::decode(bytes).ok();
        page.encoding_fault = judge::encoding_fault(bytes);
    }
    let problem = problem?;
    page.input = Some(tools::generate::input_text(&problem));
    let bytes = bytes?;
    let answer = judge::read_answer(&problem, &bytes[..]);
    let score = |answer: &Answer| {
        sim::score(answer.commands.len(), judge::final_distance(&problem, answer))
    };
    output::print_report(
        &format!("Score = {}\n", answer.as_ref().map_or(0, score)),
        &args.writes(),
    )?;
    let answer = answer.with_context(|| args.output.display().to_string())?;
    if let Some(fault) = page.encoding_fault {
        files::warn(format!("{} would be illegal as it is saved: {fault}", args.output.display()));
    }
    Ok((problem, answer))
}
