//! The puzzle's input, and its parser, which takes its words from `text`. The planner may rely on
//! what the parser checks: the starts are distinct, the goals are distinct, and the board is
//! connected.
//!
//! ```text
//! N K              the board's side, always 30, and the number of robots
//! i j i' j'        K lines: a robot's start and its goal, each as row and column
//! 0010...          N lines of N - 1 bits: 1 for a wall to the right of a cell
//! 0000...          N - 1 lines of N bits: 1 for a wall below a cell
//! ```
//!
//! The `tools` crate compiles this file too, so it must not use `planner`, `lanes` or `cli`.

use crate::grid::{CELLS, Cell, Edge, SIDE, Walls};
use crate::text::{self, TextError, Words, quote};
use std::io::Read;

pub const MOST_ROBOTS: usize = 100;

/// The cell on which a robot starts, and the cell on which it should end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Robot {
    pub start: Cell,
    pub goal: Cell,
}

/// One input of the puzzle. A robot's number is its index in `robots`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub robots: Vec<Robot>,
    /// The given walls, to which an answer may add its own.
    pub walls: Walls,
}

impl Problem {
    /// Reads an input of at most 1 MiB. Returns as soon as the input is complete or has a fault
    /// that more text cannot remove, without waiting for `source` to end.
    pub fn read(source: impl Read) -> Result<Self, TextError> {
        text::read_until_parsed(source, 1, Self::parse)
    }

    fn parse(text: &str) -> Result<Self, TextError> {
        let mut words = Words::new(text);
        words.number("the board size N", SIDE..=SIDE)?;
        let count = words.number("the robot count K", 1..=MOST_ROBOTS)?;
        let (mut starts, mut goals) = (Vec::new(), Vec::new());
        for _ in 0..count {
            starts.push(parse_unshared_cell(&mut words, "start", &starts)?);
            goals.push(parse_unshared_cell(&mut words, "goal", &goals)?);
        }
        let walls = parse_walls(&mut words)?;
        if let Some(cell) = cut_off_cell(&walls) {
            let cause = format!("the board is disconnected: no way from (0, 0) to {cell}");
            return Err(words.error(cause));
        }
        if let Ok(word) = words.word("nothing") {
            return Err(words.error(format!("text left over after the walls: {}", quote(word))));
        }
        let robots = starts.into_iter().zip(goals).map(|(start, goal)| Robot { start, goal });
        Ok(Self { robots: robots.collect(), walls })
    }

    /// Returns K · N², the most commands that the rules allow in an answer.
    pub fn command_limit(&self) -> usize {
        self.robots.len() * CELLS
    }
}

/// Reads the next robot's start or goal, as `role` says. The cell must differ from those of the
/// `earlier` robots.
fn parse_unshared_cell(words: &mut Words, role: &str, earlier: &[Cell]) -> Result<Cell, TextError> {
    let robot = earlier.len();
    let mut coordinate =
        |name| words.number(format_args!("the {role} {name} of robot {robot}"), 0..=SIDE - 1);
    let cell = Cell::new(coordinate("row")?, coordinate("column")?);
    match earlier.iter().position(|&other| other == cell) {
        Some(other) => {
            Err(words
                .error_unless_cut(format!("robots {other} and {robot} share the {role} {cell}")))
        }
        None => Ok(cell),
    }
}

/// Reads the 59 rows of wall bits that inputs and answers share.
pub fn parse_walls(words: &mut Words) -> Result<Walls, TextError> {
    let mut walls = Walls::default();
    for edges in Edge::rows() {
        let bits = words.word("a wall row")?;
        if bits.bytes().any(|bit| !matches!(bit, b'0' | b'1')) {
            let cause = format!("a wall row must hold only 0 and 1: found {}", quote(bits));
            return Err(words.error(cause));
        }
        if bits.len() != edges.len() {
            let (wanted, found) = (edges.len(), bits.len());
            return Err(
                words.error_unless_cut(format!("this wall row needs {wanted} bits: found {found}"))
            );
        }
        for (edge, _) in edges.into_iter().zip(bits.bytes()).filter(|&(_, bit)| bit == b'1') {
            walls.insert(edge);
        }
    }
    Ok(walls)
}

/// Returns a cell that cannot be reached from the top left corner, or `None` if the board is
/// connected.
pub fn cut_off_cell(walls: &Walls) -> Option<Cell> {
    let mut reached = [false; CELLS];
    for cell in walls.flood([Cell::new(0, 0)]) {
        reached[cell.index()] = true;
    }
    Cell::all().find(|cell| !reached[cell.index()])
}
