//! Builds the viewer's web page as one HTML file. The page's scripts score and replay the answer
//! themselves, because the user can paste another input or answer into the page.

use anyhow::Result;
use serde::Serialize;
use std::path::Path;

/// The page's scripts. They are joined into one, so each must come after those that it imports.
const SCRIPTS: [&str; 14] = [
    include_str!("web/grid.js"),
    include_str!("web/text.js"),
    include_str!("web/formats.js"),
    include_str!("web/bound.js"),
    include_str!("web/replay.js"),
    include_str!("web/pairing.js"),
    include_str!("web/dom.js"),
    include_str!("web/board.js"),
    include_str!("web/inspector.js"),
    include_str!("web/report.js"),
    include_str!("web/player.js"),
    include_str!("web/loader.js"),
    include_str!("web/dialog.js"),
    include_str!("web/main.js"),
];

#[derive(Default, Serialize)]
pub struct Page {
    input_name: String,
    answer_name: String,
    pub input: Option<String>,
    pub answer: Option<String>,
    /// Why the answer could not be scored.
    pub reason: Option<String>,
    pub encoding_fault: Option<&'static str>,
}

impl Page {
    pub fn new(input: &Path, answer: &Path) -> Self {
        let [input_name, answer_name] = [input, answer].map(|path| path.display().to_string());
        Self { input_name, answer_name, ..Self::default() }
    }

    pub fn render(&self) -> Result<String> {
        // Joined into one module, the scripts need no imports.
        let lines = SCRIPTS.iter().flat_map(|script| script.lines());
        let script: Vec<&str> = lines.filter(|line| !line.starts_with("import ")).collect();
        let context = minijinja::context! {
            page => self,
            script => script.join("\n"),
            style => include_str!("web/style.css"),
        };
        // The ending of the name turns on escaping, which keeps file names text.
        let template = include_str!("web/page.html");
        Ok(minijinja::Environment::new().render_named_str("page.html", template, context)?)
    }
}
