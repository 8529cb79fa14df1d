//! Watches and signals a solver while it runs. This module needs `/proc` and GNU `env`.

use crate::binary::{Run, finish, scratch, stat, wrapped};
use std::fs;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

pub const AN_HOUR: &str = "--time-limit 3600000";
/// Just enough iterations to count as a long run, so that the opening search is at its shortest.
pub const BARELY_LONG: &str = "--iterations 430000";
/// A wrapper that makes the solver heed signals, even if the tests ignore them because they run as
/// a background job or under `nohup`.
pub const WITH_DEFAULT_SIGNALS: &str = "env --default-signal=HUP,INT,TERM";
/// The longest wait for a condition. This measures no speed, and only keeps a fault from hanging
/// the tests.
const PATIENCE: Duration = Duration::from_secs(120);

pub fn wait_until(mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < PATIENCE, "waited in vain");
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// A running solver. Dropping this value kills the solver, which therefore cannot outlive a failed
/// test.
pub struct Running(Option<Child>);

impl Running {
    /// Starts the solver and sends it `input`, leaving its stdin open.
    pub fn start(command: &mut Command, input: &str) -> Self {
        let mut running = Self(Some(command.spawn().unwrap()));
        running.child().stdin.as_ref().unwrap().write_all(input.as_bytes()).unwrap();
        running
    }

    /// Starts the solver with a journal in the scratch file `journal`, and returns once that file
    /// has a row for `event`.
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

    /// Sends the signals, whose names are separated by spaces, in quick succession.
    pub fn send(&mut self, signals: &str) {
        let kill = format!("for it in {signals}; do kill -$it {}; done", self.child().id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Returns a field of the solver's `/proc/PID/status`.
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

    /// Waits for the solver to end. What the solver prints must fit in its pipes.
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
