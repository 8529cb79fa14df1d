//! A solver that runs until it is stopped. This uses `/proc` and GNU `env`.

use crate::binary::{Run, finish, scratch, stat, wrapped};
use std::fs;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

pub const AN_HOUR: &str = "--time-limit 3600000";
/// Just enough iterations to count as a long run, so that the opening search is at its shortest.
pub const BARELY_LONG: &str = "--iterations 430000";
/// These tests may run as a shell's background job, or under `nohup`.
pub const WITH_DEFAULT_SIGNALS: &str = "env --default-signal=HUP,INT,TERM";
/// No measure of speed: it only keeps a fault from hanging the tests.
const PATIENCE: Duration = Duration::from_secs(120);

pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < PATIENCE, "waited in vain");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// It is killed when this is dropped, so it cannot outlive a failed test.
pub struct Running(Option<Child>);

impl Running {
    /// Stdin stays open.
    pub fn start(command: &mut Command, input: &str) -> Self {
        let mut running = Self(Some(command.spawn().unwrap()));
        running.child().stdin.as_ref().unwrap().write_all(input.as_bytes()).unwrap();
        running
    }

    /// Returns once the journal, which is written as the run goes, has this event.
    pub fn until(event: &str, wrapper: &str, flags: &str, journal: &str, input: &str) -> Self {
        let journal = scratch(journal);
        let _ = fs::remove_file(&journal);
        let running = Self::start(wrapped(wrapper, flags).arg("--journal").arg(&journal), input);
        let row = format!("\n{event},");
        wait_until(|| fs::read_to_string(&journal).is_ok_and(|text| text.contains(&row)));
        running
    }

    fn child(&mut self) -> &mut Child {
        self.0.as_mut().unwrap()
    }

    /// Names with spaces between, sent in one go.
    pub fn send(&mut self, signals: &str) {
        let kill = format!("for it in {signals}; do kill -$it {}; done", self.child().id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    pub fn status(&mut self, field: &str) -> String {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child().id())).unwrap();
        stat(&status.replace('\t', " "), field)
    }

    pub fn is_asleep(&mut self) -> bool {
        self.status("Name") == "wallplan" && self.status("State").starts_with('S')
    }

    pub fn has_ended(&mut self) -> bool {
        self.child().try_wait().unwrap().is_some()
    }

    pub fn killed_by(mut self) -> Option<i32> {
        wait_until(|| self.has_ended());
        self.child().wait().unwrap().signal()
    }

    /// What it prints must fit in the pipes.
    pub fn finish(mut self) -> Run {
        wait_until(|| self.has_ended());
        finish(self.0.take().unwrap(), b"")
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            let _ = (child.kill(), child.wait());
        }
    }
}
