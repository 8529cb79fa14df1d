//! Running one command to its end, and leaving none of its descendants behind.

use anyhow::{Context, Result};
use std::ffi::OsString;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};
use sysinfo::{ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System, UpdateKind};
use wait_timeout::ChildExt;

/// Descendants inherit this variable, so it finds even those that leave the process group.
const MARK: &str = "BENCH_RUN";
const INTERRUPT_CHECKS: Duration = Duration::from_millis(50);
const MOST_SWEEPS: usize = 20;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);
static RUNS: AtomicU64 = AtomicU64::new(0);

/// From now on, Ctrl-C or a request to terminate ends the running commands instead of the bench.
pub fn catch_interrupts() -> Result<()> {
    ctrlc::set_handler(|| IS_INTERRUPTED.store(true, Relaxed)).context("cannot catch Ctrl-C")
}

pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Relaxed)
}

/// The status, unless the command had to be killed, and the time that it ran.
pub fn run(command: &mut Command, patience: Duration) -> Result<(Option<ExitStatus>, Duration)> {
    let mark = format!("{}-{}", std::process::id(), RUNS.fetch_add(1, Relaxed));
    command.env(MARK, &mark);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let started = Instant::now();
    let program = command.get_program().display().to_string();
    let mut child = command.spawn().with_context(|| format!("cannot run {program}"))?;
    let mut status = None;
    while status.is_none() && started.elapsed() < patience && !is_interrupted() {
        let left = patience.saturating_sub(started.elapsed());
        status = child.wait_timeout(left.min(INTERRUPT_CHECKS))?;
    }
    let time = started.elapsed();
    end_family(&mut child, &format!("{MARK}={mark}").into())?;
    Ok((status, time))
}

fn end_family(child: &mut Child, mark: &OsString) -> Result<()> {
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        // This fails if the group is empty already.
        let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    }
    child.kill()?;
    child.wait()?;
    // A process may start another between our look and our signal.
    for _ in 0..MOST_SWEEPS {
        let wanted = ProcessRefreshKind::nothing().without_tasks().with_environ(UpdateKind::Always);
        let mut system = System::new();
        system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted);
        let marked = system.processes().values().filter(|process| {
            process.status() != ProcessStatus::Zombie && process.environ().contains(mark)
        });
        if marked.filter(|process| process.kill()).count() == 0 {
            break;
        }
    }
    Ok(())
}
