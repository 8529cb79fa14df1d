use crate::folder::{ANSWER, Folder, INPUT};
use crate::vis::VIS;
use headless_chrome::{Browser, LaunchOptions};
use std::ffi::OsStr;

#[path = "../../../tests/solver/naive.rs"]
mod naive;

#[test]
#[ignore = "needs Chromium or Chrome on the PATH, or named by $CHROME"]
fn the_page_steps_to_the_final_positions() {
    let folder = Folder::new();
    folder.succeeds(VIS, &["in.txt", "out.txt"]);
    // Chromium refuses to run in its sandbox as root.
    let is_root = cfg!(unix) && folder.succeeds("id", &["-u"]).trim() == "0";
    let flags = ["--disable-quic", "--disable-background-networking", "--disable-component-update"];
    let options = LaunchOptions {
        sandbox: !is_root,
        args: flags.map(OsStr::new).into(),
        ..Default::default()
    };
    let browser = Browser::new(options).unwrap();
    let tab = browser.new_tab().unwrap();
    tab.navigate_to(&format!("file://{}", folder.path("vis.html").display())).unwrap();
    tab.wait_until_navigated().unwrap().wait_for_element("#robots g[transform]").unwrap();
    let text = |script: &str| {
        tab.evaluate(script, false).unwrap().value.unwrap().as_str().unwrap().to_owned()
    };

    let verdict = naive::judge(INPUT, ANSWER);
    assert_eq!(
        text("document.getElementById('score').textContent"),
        format!("Score {} · lower bound 90", verdict.score())
    );
    tab.find_element("#forward").unwrap().click().unwrap();
    for _ in 1..verdict.commands {
        tab.press_key("ArrowRight").unwrap();
    }
    let command = text("document.getElementById('command').textContent");
    assert!(command.starts_with(&format!(
        "Command {0} of {0}: {1}",
        verdict.commands,
        ANSWER.lines().last().unwrap()
    )));
    let drawn = text(
        "[...document.querySelectorAll('#robots g')].map(g => g.getAttribute('transform')).join()",
    );
    let expected: Vec<String> = verdict
        .positions
        .iter()
        .map(|(row, column)| format!("translate({column} {row})"))
        .collect();
    assert_eq!(drawn, expected.join(","));

    tab.find_element("#robots g").unwrap().click().unwrap();
    let (row, column) = verdict.positions[0];
    assert!(
        text("document.getElementById('path').getAttribute('points')")
            .ends_with(&format!("{column},{row}"))
    );
}
