//! Running one command to its end, and leaving none of its descendants behind.

use crate::signals::is_interrupted;
use anyhow::{Context, Result};
use std::ffi::OsString;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};
use sysinfo::{ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System, UpdateKind};
use wait_timeout::ChildExt;

/// The name of an environment variable that marks a command. The command's descendants inherit it,
/// so the bench can find and kill even those that leave the process group.
const MARK: &str = "BENCH_RUN";
/// How often the bench checks for an interrupt, and whether a command has printed too much.
const CHECK_INTERVAL: Duration = Duration::from_millis(20);
/// If two checks on a command lie further apart than this, the bench was paused, as by Ctrl-Z.
const SHORTEST_PAUSE: Duration = Duration::from_millis(500);
/// The time that a command gets to print its answer, once it is asked to stop.
#[cfg(unix)]
const GRACE: Duration = Duration::from_secs(2);
const MOST_SWEEPS: usize = 20;

static RUNS: AtomicU64 = AtomicU64::new(0);

/// A command that has been started. It ends, with its descendants, no later than this is dropped.
pub struct Process {
    child: Child,
    mark: OsString,
    started: Instant,
}

/// How a command has ended.
#[derive(Default)]
pub struct Ending {
    /// The exit status, or `None` if the bench had to stop the command.
    pub status: Option<ExitStatus>,
    pub time: Duration,
    /// Whether the bench was paused while it waited, so that `time` may be too long.
    pub was_paused: bool,
}

impl Process {
    pub fn start(command: &mut Command) -> Result<Self> {
        let mark = format!("{}-{}", std::process::id(), RUNS.fetch_add(1, Relaxed));
        command.env(MARK, &mark);
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        let started = Instant::now();
        let program = command.get_program().display().to_string();
        let child = command.spawn().with_context(|| format!("cannot run {program}"))?;
        Ok(Self { child, mark: format!("{MARK}={mark}").into(), started })
    }

    /// Waits for the command to end, for at most `patience`. `floods` tells whether the command has
    /// printed too much, in which case it is killed at once.
    pub fn finish(mut self, patience: Duration, floods: impl Fn() -> bool) -> Result<Ending> {
        let mut ending = Ending::default();
        while ending.status.is_none() && ending.time < patience && !is_interrupted() && !floods() {
            let last_poll = ending.time;
            ending.status = self.child.wait_timeout((patience - last_poll).min(CHECK_INTERVAL))?;
            ending.time = self.started.elapsed();
            ending.was_paused |= ending.time - last_poll > SHORTEST_PAUSE;
        }
        #[cfg(unix)]
        if ending.status.is_none() {
            self.ask_to_stop(floods)?;
        }
        Ok(ending)
    }

    /// Sends SIGTERM to the command's process group, and gives it a short time to end. It waits for
    /// the whole group, since a wrapper may end before the solver that it has started.
    #[cfg(unix)]
    fn ask_to_stop(&mut self, floods: impl Fn() -> bool) -> Result<()> {
        use nix::sys::signal::{Signal, killpg};
        let (group, asked) =
            (nix::unistd::Pid::from_raw(self.child.id().try_into()?), Instant::now());
        let _ = killpg(group, Signal::SIGTERM);
        while asked.elapsed() < GRACE
            && !floods()
            && (self.child.try_wait()?.is_none() || killpg(group, None).is_ok())
        {
            std::thread::sleep(CHECK_INTERVAL);
        }
        Ok(())
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Err(error) = end_family(&mut self.child, &self.mark) {
            tools::files::warn(format!("cannot end a solver: {error}"));
        }
    }
}

/// Pins this thread to one core, and with it every command that the thread starts from now on.
/// Returns whether that has worked.
#[cfg(target_os = "linux")]
pub fn keep_to_one_core() -> bool {
    use nix::sched::{CpuSet, sched_getcpu, sched_setaffinity};
    let (mut cores, this_thread) = (CpuSet::new(), nix::unistd::Pid::from_raw(0));
    let chosen = sched_getcpu().and_then(|core| cores.set(core));
    chosen.and_then(|()| sched_setaffinity(this_thread, &cores)).is_ok()
}

#[cfg(not(target_os = "linux"))]
pub fn keep_to_one_core() -> bool {
    false
}

/// Returns the total processor time of all child processes that have ended and been waited for. It
/// is `None` on a system that does not report this.
#[cfg(unix)]
pub fn processor_time_of_children() -> Option<Duration> {
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN).ok()?;
    let microseconds = (usage.user_time() + usage.system_time()).num_microseconds();
    Some(Duration::from_micros(microseconds.try_into().ok()?))
}

#[cfg(not(unix))]
pub fn processor_time_of_children() -> Option<Duration> {
    None
}

fn end_family(child: &mut Child, mark: &OsString) -> Result<()> {
    #[cfg(unix)]
    {
        use nix::sys::signal::{Signal, killpg};
        // This fails if the group is empty already.
        let _ = killpg(nix::unistd::Pid::from_raw(child.id().try_into()?), Signal::SIGKILL);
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
