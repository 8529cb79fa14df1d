//! Reads the problem from a file, a pipe or a terminal. [`Problem::read`] does the decoding and the
//! parsing; this module picks the source, and makes a terminal behave like a pipe.

use super::{flags::Task, output::say};
use crate::problem::Problem;
use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// The lines of one paste arrive at shorter intervals than this.
const PASTE_GAP: Duration = Duration::from_millis(50);

/// Reads the input that `task` names. The error is a message for the user.
pub fn read(task: &Task) -> Result<Problem, String> {
    if let Some(path) = &task.input {
        let file = File::open(path).map_err(|error| format!("cannot open {path:?}: {error}"))?;
        Problem::read(file).map_err(|error| format!("{path:?}: {error}"))
    } else if task.is_typed() {
        say("waiting for an input on stdin: paste one, or run `wallplan in.txt`");
        Problem::read(PasteReader::new(io::stdin())).map_err(|error| error.to_string())
    } else {
        Problem::read(io::stdin()).map_err(|error| error.to_string())
    }
}

/// Reads a terminal a whole paste at a time.
///
/// A terminal hands over one line for each read, and the parser stops reading at the last wall row.
/// Any further pasted lines would go unnoticed, and the shell would then run them as commands. The
/// standard library cannot ask whether more has arrived without blocking. So a thread reads the
/// terminal, and [`Read::read`] waits until that thread has got nothing new for [`PASTE_GAP`].
struct PasteReader {
    /// The bytes that the thread has read and the parser has not yet taken. A channel would serve,
    /// but adds a second to the build.
    arrived: Arc<Mutex<VecDeque<u8>>>,
    /// The reading thread, which ends with the terminal's input or with an error. It is `None` once
    /// that result has been passed on.
    thread: Option<JoinHandle<io::Result<()>>>,
}

impl PasteReader {
    fn new(terminal: impl Read + Send + 'static) -> Self {
        let arrived = Arc::<Mutex<VecDeque<u8>>>::default();
        let mut bytes = io::BufReader::new(terminal).bytes();
        let inbox = arrived.clone();
        let read =
            move || bytes.try_for_each(|it| it.map(|it| inbox.lock().unwrap().push_back(it)));
        Self { arrived, thread: Some(thread::spawn(read)) }
    }
}

impl Read for PasteReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = || self.arrived.lock().unwrap().len();
        let mut before = 0;
        let is_open = || self.thread.as_ref().is_some_and(|it| !it.is_finished());
        while is_open() && (before == 0 || before < size().min(buffer.len())) {
            before = size();
            thread::sleep(PASTE_GAP);
        }
        let mut arrived = self.arrived.lock().unwrap();
        if let Some(thread) = self.thread.take_if(|it| arrived.is_empty() && it.is_finished()) {
            thread.join().unwrap()?;
        }
        arrived.make_contiguous();
        arrived.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const INPUT: &str = include_str!("../../tests/samples/statement.txt");

    /// A pipe that hands over the given pieces, one for each read, and then stays open.
    struct OpenPipe<'a>(Vec<&'a [u8]>);

    impl Read for OpenPipe<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            assert!(!self.0.is_empty(), "this read would wait for ever");
            self.0.remove(0).read(buffer)
        }
    }

    #[test]
    fn a_complete_input_needs_no_end_however_it_is_cut_and_encoded() {
        let whole = Problem::read(INPUT.as_bytes()).unwrap();
        let marked = format!("\u{feff}{}", INPUT.replace('\n', "\r\n").replace(' ', "\u{2003}"));
        let utf16 = |unit: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(unit).collect();
        let encodings: [Vec<u8>; 4] = [
            INPUT.trim_end().into(),
            marked.clone().into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
        ];
        for bytes in encodings {
            for size in [1, 2, 3, 100, bytes.len() - 1, bytes.len()] {
                assert_eq!(Problem::read(OpenPipe(bytes.chunks(size).collect())).unwrap(), whole);
            }
        }
    }

    #[test]
    fn a_fault_that_has_arrived_is_refused_without_waiting() {
        for (text, cause) in [
            (format!("{INPUT}more"), "text left over"),
            (format!("{}0\n", INPUT.trim_end()), "this wall row needs 30 bits"),
            ("30 x ".into(), "the robot count K"),
        ] {
            let error = Problem::read(OpenPipe(vec![text.as_bytes()])).unwrap_err();
            assert!(error.cause.starts_with(cause), "{error}");
        }
    }

    #[test]
    fn a_paste_is_read_beyond_its_last_wall_row() {
        let terminal = OpenPipe(vec![INPUT.as_bytes(), b"more\n", b""]);
        let error = Problem::read(PasteReader::new(terminal)).unwrap_err();
        assert!(error.cause.starts_with("text left over"));
    }

    #[test]
    fn a_terminal_that_fails_is_not_taken_to_have_ended() {
        struct Broken;
        impl Read for Broken {
            fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
                Err(io::Error::other("hung up"))
            }
        }
        let error =
            Problem::read(PasteReader::new(b"30 10\n".chain(Broken))).unwrap_err().to_string();
        assert!(error.contains("cannot read") && error.contains("hung up"), "{error}");
    }
}
