//! Holds what a solver has printed on one input, and judges it.

use crate::process::{Ending, Process};
use crate::scratch;
use anyhow::{Result, anyhow};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::time::Duration;
use tools::answer::Answer;
use tools::files::MOST_MEBIBYTES;
use tools::problem::Problem;
use tools::text::MEBIBYTE;
use tools::{judge, sim};

/// The number of lines that a failure's reason quotes from the start of a crashed solver's stderr.
/// The next two constants give the number from its end, and the most characters of a line.
const FIRST_LINES: usize = 2;
const LAST_LINES: usize = 3;
const LINE_LENGTH: usize = 200;

/// How a solver's process has ended on one input, and what it has printed.
pub struct Execution {
    pub ending: Ending,
    pub stdout: File,
    pub stderr: File,
    /// The name of the stream that has passed the limit on output, if one has.
    flooded: Option<&'static str>,
}

impl Execution {
    /// Waits for a solver's `process` to end, for at most `patience`. A stream that has passed the
    /// limit on output is cut to its first MiB, so that it fills neither the temporary folder nor
    /// that of `--keep`.
    pub fn of(process: Process, stdout: File, stderr: File, patience: Duration) -> Result<Self> {
        let ending = process.finish(patience, || floods(&stdout) || floods(&stderr))?;
        let mut flooded = None;
        for (name, stream) in [("stdout", &stdout), ("stderr", &stderr)] {
            if floods(stream) {
                stream.set_len(MEBIBYTE as u64)?;
                flooded = Some(name);
            }
        }
        Ok(Self { ending, stdout, stderr, flooded })
    }

    /// Returns the answer's score if the answer is legal, and the reason if the case has failed. A
    /// late or incomplete answer has both.
    pub fn judge(
        &mut self,
        problem: &Problem,
        deadline: Duration,
    ) -> Result<(Option<usize>, Option<String>)> {
        let seconds = self.ending.time.as_secs_f64();
        if let Some(crash) = self.crash()? {
            return Ok((None, Some(crash)));
        }
        let overrun = self.ending.status.is_none().then(|| {
            format!("killed after {seconds:.2} s, at twice the --deadline: raise it for a long run")
        });
        let answer = match read_strictly(problem, &beginning(&mut self.stdout)?) {
            Ok(answer) => answer,
            Err(fault) => return Ok((None, overrun.or(Some(format!("illegal answer: {fault}"))))),
        };
        let distance = judge::final_distance(problem, &answer);
        let astray =
            (distance > 0).then(|| format!("robots end {distance} cells from their goals"));
        let late = (self.ending.time >= deadline).then(|| format!("took {seconds:.2} s"));
        Ok((Some(sim::score(answer.commands.len(), distance)), overrun.or(astray).or(late)))
    }

    /// Fails if the solver has passed the limit on output or ended with an error. If the temporary
    /// folder is full, the error names that as the cause.
    pub fn ensure_no_crash(&mut self) -> Result<()> {
        self.crash()?.map_or(Ok(()), |crash| scratch::check_room().and(Err(anyhow!(crash))))
    }

    /// Says what went wrong, if the solver has passed the limit on output or ended with an error.
    fn crash(&mut self) -> io::Result<Option<String>> {
        if let Some(stream) = self.flooded {
            return Ok(Some(format!("printed more than {MOST_MEBIBYTES} MiB on {stream}")));
        }
        let status = self.ending.status.filter(|status| !status.success());
        status.map(|status| Ok(format!("{status}: {}", self.excerpt()?))).transpose()
    }

    /// Returns the first and the last lines of stderr, joined into one line. Both ends are needed,
    /// because a Rust panic gives its cause first, and Python gives it last.
    fn excerpt(&mut self) -> io::Result<String> {
        let bytes = beginning(&mut self.stderr)?;
        let text = String::from_utf8_lossy(&bytes);
        let mut lines: Vec<&str> =
            text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        if lines.len() > FIRST_LINES + LAST_LINES {
            lines.splice(FIRST_LINES..lines.len() - LAST_LINES, ["..."]);
        }
        let lines: Vec<String> = lines.into_iter().map(shortened).collect();
        Ok(if lines.is_empty() { "no message".into() } else { lines.join(" | ") })
    }
}

/// Tells whether a solver has printed more to `stream` than the tools read.
fn floods(stream: &File) -> bool {
    stream.metadata().is_ok_and(|file| file.len() > (MOST_MEBIBYTES * MEBIBYTE) as u64)
}

/// Removes the control characters from a line of a solver's stderr, and cuts it to a length that is
/// fit to show.
pub fn shortened(line: &str) -> String {
    line.chars().filter(|letter| !letter.is_control()).take(LINE_LENGTH).collect()
}

/// Reads a stream from its start, up to the tools' size limit and one byte more. The extra byte
/// lets a parser see that the stream is too long.
pub fn beginning(stream: &mut File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.rewind()?;
    stream.take((MOST_MEBIBYTES * MEBIBYTE + 1) as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn read_strictly(problem: &Problem, bytes: &[u8]) -> Result<Answer, String> {
    match judge::encoding_fault(bytes) {
        Some(fault) => Err(fault.into()),
        None => judge::read_answer(problem, bytes).map_err(|error| error.to_string()),
    }
}
