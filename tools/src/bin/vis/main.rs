//! Scores an answer, and draws it.

mod scene;

use anyhow::Result;
use clap::Parser;
use scene::Scene;
use std::path::PathBuf;
use std::process::ExitCode;
use tools::problem::Problem;
use tools::{files, judge};

/// Prints the score of an answer, and writes a page that plays it
#[derive(Parser)]
#[command(name = "vis", version)]
struct Args {
    /// The input file
    input: PathBuf,
    /// The answer file
    output: PathBuf,
    /// Where to write the page
    #[arg(long, value_name = "FILE", default_value = "vis.html")]
    html: PathBuf,
    /// Also write an animated picture
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

fn main() -> ExitCode {
    files::exit(run(&Args::parse()))
}

fn run(args: &Args) -> Result<()> {
    let problem = files::parse(&args.input, Problem::read)?;
    let answer = files::parse(&args.output, |file| judge::read_answer(&problem, file))?;
    let title = format!("{} on {}", args.output.display(), args.input.display());
    let scene = Scene::new(title, &problem, &answer);
    files::print(&format!("Score = {}\n", scene.score))?;
    files::write(&args.html, &render("page.html", &scene)?)?;
    if let Some(path) = &args.svg {
        files::write(path, &render("animation.xml", &scene)?)?;
    }
    Ok(())
}

/// The endings of the templates' names turn on escaping, which keeps file names text.
fn render(template: &str, scene: &Scene) -> Result<String> {
    let mut templates = minijinja::Environment::new();
    templates.set_trim_blocks(true);
    templates.set_lstrip_blocks(true);
    templates.add_template("board.xml", include_str!("board.xml"))?;
    templates.add_template("animation.xml", include_str!("animation.xml"))?;
    templates.add_template("page.html", include_str!("page.html"))?;
    let context = minijinja::context! { scene, script => include_str!("player.js") };
    Ok(templates.get_template(template)?.render(context)?)
}
