//! The input, and its format.

use crate::grid::{CELLS, Cell, Edge, SIDE, Walls};
use crate::text::{self, TextError, Words, quote};
use std::io::Read;

pub const MOST_ROBOTS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Robot {
    pub start: Cell,
    pub goal: Cell,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub robots: Vec<Robot>,
    pub walls: Walls,
}

impl Problem {
    /// Returns as soon as the input is complete, or cannot become so.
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

    pub fn command_limit(&self) -> usize {
        self.robots.len() * CELLS
    }
}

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

/// A cell that the top left corner cannot reach.
pub fn cut_off_cell(walls: &Walls) -> Option<Cell> {
    let mut reached = [false; CELLS];
    for cell in walls.flood([Cell::new(0, 0)]) {
        reached[cell.index()] = true;
    }
    Cell::all().find(|cell| !reached[cell.index()])
}
