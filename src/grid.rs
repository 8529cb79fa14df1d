//! The board's plain types: axes, directions, cells, edges and walls. All other modules that deal
//! with the board build on these.
//!
//! Code that works the same way in all four directions does not speak of rows and columns. It picks
//! the [`Axis`] of the movement, and sees the board as 30 *lines* along that axis, each with 30
//! *positions*. A robot that moves along the axis stays on its line, and changes its position. The
//! edges of a line are numbered so that edge `p` lies just before position `p`:
//!
//! ```text
//! position     0   1   2  ...  29
//!            |   |   |   |   |    |
//! edge       0   1   2   3   29   30      0 and 30 are the border
//! ```
//!
//! The `tools` crate compiles this file too, so it must not use `planner`, `lanes` or `cli`.

use std::collections::VecDeque;
use std::fmt;

/// The number of the board's rows, and of its columns.
pub const SIDE: usize = 30;
/// The number of cells on the board.
pub const CELLS: usize = SIDE * SIDE;

/// The axis of a movement. Seen along an axis, the board is 30 lines of 30 positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Axis {
    /// Up and down. The lines are the columns, and a position is a row number.
    #[default]
    Vertical,
    /// Left and right. The lines are the rows, and a position is a column number.
    Horizontal,
}

impl Axis {
    pub const ALL: [Self; 2] = [Self::Vertical, Self::Horizontal];

    pub fn other(self) -> Self {
        match self {
            Self::Vertical => Self::Horizontal,
            Self::Horizontal => Self::Vertical,
        }
    }
}

/// The direction of a command. Row 0 is at the top, and column 0 is on the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Up,
    Down,
    Left,
    Right,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Up, Self::Down, Self::Left, Self::Right];

    /// Returns the direction along `axis` in which the position rises if `ascends`, and else falls.
    pub fn new(axis: Axis, ascends: bool) -> Self {
        Self::ALL[2 * axis as usize + usize::from(ascends)]
    }

    pub fn axis(self) -> Axis {
        if (self as u8) < Self::Left as u8 { Axis::Vertical } else { Axis::Horizontal }
    }

    /// Tells whether a step in this direction raises the position, as `Down` and `Right` do.
    pub fn ascends(self) -> bool {
        self as usize % 2 == 1
    }

    pub fn heading(self) -> Heading {
        Heading { ascends: self.ascends() }
    }

    pub fn opposite(self) -> Self {
        Self::new(self.axis(), !self.ascends())
    }

    pub fn from_letter(letter: char) -> Option<Self> {
        Self::ALL.into_iter().find(|direction| direction.letter() == letter)
    }

    /// Returns the direction's letter in an answer.
    pub fn letter(self) -> char {
        ['U', 'D', 'L', 'R'][self as usize]
    }
}

/// A direction without its axis: toward higher positions of a line, or toward lower ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Heading {
    /// Whether a step raises the position.
    pub ascends: bool,
}

impl Heading {
    /// Returns the position that lies `cells` steps ahead. Below 0 it wraps round to a huge number.
    pub fn ahead(self, position: usize, cells: usize) -> usize {
        position.wrapping_add_signed(cells as isize * (2 * isize::from(self.ascends) - 1))
    }

    /// Returns the position that lies `cells` steps back. Below 0 it wraps round to a huge number.
    pub fn behind(self, position: usize, cells: usize) -> usize {
        Self { ascends: !self.ascends }.ahead(position, cells)
    }

    /// Returns the number of the edge that a step from `position` crosses.
    pub fn edge_ahead(self, position: usize) -> usize {
        position + usize::from(self.ascends)
    }

    /// Returns the number of the edge that a step onto `position` has crossed.
    pub fn edge_behind(self, position: usize) -> usize {
        position + usize::from(!self.ascends)
    }
}

/// A cell of the board. The row is in the low byte and the column in the high byte, so that one
/// shift gives the position along either axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell(u16);

impl Cell {
    pub fn new(row: usize, column: usize) -> Self {
        Self::on(Axis::Vertical, row, column)
    }

    /// Returns the cell at `position` of `line`, seen along `axis`.
    pub fn on(axis: Axis, position: usize, line: usize) -> Self {
        Self(u16::from_le_bytes([position as u8, line as u8]).rotate_left(8 * axis as u32))
    }

    /// Lists all cells, row by row.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..CELLS).map(|index| Self::new(index / SIDE, index % SIDE))
    }

    pub fn row(self) -> usize {
        self.position(Axis::Vertical)
    }

    pub fn column(self) -> usize {
        self.position(Axis::Horizontal)
    }

    /// Returns the coordinate that changes when a robot moves along `axis`.
    pub fn position(self, axis: Axis) -> usize {
        usize::from(self.0 >> (8 * axis as u32) & 0xFF)
    }

    /// Returns the coordinate that stays the same when a robot moves along `axis`.
    pub fn line(self, axis: Axis) -> usize {
        self.position(axis.other())
    }

    /// Returns the cell's position and its line, seen along `axis`.
    pub fn along(self, axis: Axis) -> (usize, usize) {
        (self.position(axis), self.line(axis))
    }

    /// Returns `row · SIDE + column`, which is the cell's place in [`Cell::all`].
    pub fn index(self) -> usize {
        self.row() * SIDE + self.column()
    }

    /// Returns the Manhattan distance to `other`, which ignores walls.
    pub fn distance(self, other: Self) -> usize {
        self.row().abs_diff(other.row()) + self.column().abs_diff(other.column())
    }

    /// Returns the direction to `other`, which must be another cell of the same row or column.
    pub fn direction_to(self, other: Self) -> Direction {
        let axis = Axis::ALL[usize::from(self.row() == other.row())];
        Direction::new(axis, other.position(axis) > self.position(axis))
    }

    /// Returns the neighbouring cell in `direction`, which must be on the board.
    pub fn step(self, direction: Direction) -> Self {
        let (position, line) = self.along(direction.axis());
        Self::on(direction.axis(), direction.heading().ahead(position, 1), line)
    }

    /// Returns the edge that a step from this cell in `direction` crosses.
    pub fn edge(self, direction: Direction) -> Edge {
        let (position, line) = self.along(direction.axis());
        Edge { axis: direction.axis(), position: direction.heading().edge_ahead(position), line }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "({}, {})", self.row(), self.column())
    }
}

/// The place for a wall: the boundary between the cells at `position - 1` and `position` of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    /// The axis of the movement that a wall here blocks. The wall itself is drawn across that axis.
    pub axis: Axis,
    pub position: usize,
    pub line: usize,
}

impl Edge {
    /// Lists the edges inside the board, in the 59 rows of bits in which an input and an answer
    /// write their walls. The first 30 rows hold the edge to the right of each cell, and the other
    /// 29 hold the edge below.
    pub fn rows() -> impl Iterator<Item = Vec<Self>> {
        let row = |row, columns, direction| {
            (0..columns).map(|column| Cell::new(row, column).edge(direction)).collect()
        };
        let beside = (0..SIDE).map(move |index| row(index, SIDE - 1, Direction::Right));
        let below = (0..SIDE - 1).map(move |index| row(index, SIDE, Direction::Down));
        beside.chain(below)
    }
}

/// A set of walls. `Walls::default()` has only the border of the board. Bit `position` of the word
/// `[axis][line]` is set if that [`Edge`] has a wall. Printing the set gives the wall rows of the
/// file formats.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Walls([[u32; SIDE]; 2]);

impl Default for Walls {
    fn default() -> Self {
        Self([[1 | 1 << SIDE; SIDE]; 2])
    }
}

impl Walls {
    pub fn insert(&mut self, edge: Edge) {
        self.0[edge.axis as usize][edge.line] |= 1 << edge.position;
    }

    pub fn remove(&mut self, edge: Edge) {
        self.0[edge.axis as usize][edge.line] &= !(1 << edge.position);
    }

    pub fn contains(&self, edge: Edge) -> bool {
        self.0[edge.axis as usize][edge.line] >> edge.position & 1 == 1
    }

    pub fn union(&self, other: &Self) -> Self {
        let mut both = self.clone();
        for (line, more) in both.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened()) {
            *line |= more;
        }
        both
    }

    /// Returns a mask in which bit `p` is set if a wall blocks a step in `direction` from position
    /// `p` of `line`.
    pub fn facing(&self, direction: Direction, line: usize) -> u32 {
        self.0[direction.axis() as usize][line] >> u32::from(direction.ascends())
    }

    /// Lists the cells next to `cell` that no wall parts from it.
    pub fn neighbours(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        let open = move |&direction: &Direction| !self.contains(cell.edge(direction));
        Direction::ALL.into_iter().filter(open).map(move |direction| cell.step(direction))
    }

    /// Lists the cells that can be reached from any of `sources` without crossing a wall, nearest
    /// first.
    pub fn flood(&self, sources: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
        let mut seen = [false; CELLS];
        let mut queue = VecDeque::from_iter(sources);
        let mut reached = Vec::new();
        while let Some(cell) = queue.pop_front() {
            if !std::mem::replace(&mut seen[cell.index()], true) {
                reached.push(cell);
                queue.extend(self.neighbours(cell).filter(|next| !seen[next.index()]));
            }
        }
        reached
    }
}

impl fmt::Display for Walls {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for row in Edge::rows() {
            let bit = |&edge| if self.contains(edge) { '1' } else { '0' };
            writeln!(out, "{}", row.iter().map(bit).collect::<String>())?;
        }
        Ok(())
    }
}
