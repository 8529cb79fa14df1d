//! The board's plain types: axes, directions, cells, edges and walls.

use std::collections::VecDeque;
use std::fmt;

/// Rows on the board, and columns.
pub const SIDE: usize = 30;
pub const CELLS: usize = SIDE * SIDE;

/// Seen along an axis, the board is 30 *lines* of 30 *positions*.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Axis {
    /// Lines are columns, positions are rows.
    #[default]
    Vertical,
    /// Lines are rows, positions are columns.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Up,
    Down,
    Left,
    Right,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Up, Self::Down, Self::Left, Self::Right];

    pub fn new(axis: Axis, ascends: bool) -> Self {
        Self::ALL[2 * axis as usize + usize::from(ascends)]
    }

    pub fn axis(self) -> Axis {
        if (self as u8) < Self::Left as u8 { Axis::Vertical } else { Axis::Horizontal }
    }

    /// Whether a step this way raises the position.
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

    pub fn letter(self) -> char {
        ['U', 'D', 'L', 'R'][self as usize]
    }
}

/// A direction along a line, whatever its axis. Positions before the first wrap round.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Heading {
    pub ascends: bool,
}

impl Heading {
    pub fn ahead(self, position: usize, cells: usize) -> usize {
        position.wrapping_add_signed(cells as isize * (2 * isize::from(self.ascends) - 1))
    }

    pub fn behind(self, position: usize, cells: usize) -> usize {
        Self { ascends: !self.ascends }.ahead(position, cells)
    }

    pub fn edge_ahead(self, position: usize) -> usize {
        position + usize::from(self.ascends)
    }

    pub fn edge_behind(self, position: usize) -> usize {
        position + usize::from(!self.ascends)
    }
}

/// The row in the low byte and the column in the high one, so that an axis picks by a shift.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell(u16);

impl Cell {
    pub fn new(row: usize, column: usize) -> Self {
        Self::on(Axis::Vertical, row, column)
    }

    pub fn on(axis: Axis, position: usize, line: usize) -> Self {
        Self(u16::from_le_bytes([position as u8, line as u8]).rotate_left(8 * axis as u32))
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..CELLS).map(|index| Self::new(index / SIDE, index % SIDE))
    }

    pub fn row(self) -> usize {
        self.position(Axis::Vertical)
    }

    pub fn column(self) -> usize {
        self.position(Axis::Horizontal)
    }

    pub fn position(self, axis: Axis) -> usize {
        usize::from(self.0 >> (8 * axis as u32) & 0xFF)
    }

    pub fn line(self, axis: Axis) -> usize {
        self.position(axis.other())
    }

    /// Its position and its line.
    pub fn along(self, axis: Axis) -> (usize, usize) {
        (self.position(axis), self.line(axis))
    }

    /// The cell's place in `Cell::all`.
    pub fn index(self) -> usize {
        self.row() * SIDE + self.column()
    }

    /// Manhattan distance.
    pub fn distance(self, other: Self) -> usize {
        self.row().abs_diff(other.row()) + self.column().abs_diff(other.column())
    }

    /// The way to another cell of the same row or column.
    pub fn direction_to(self, other: Self) -> Direction {
        let axis = Axis::ALL[usize::from(self.row() == other.row())];
        Direction::new(axis, other.position(axis) > self.position(axis))
    }

    /// The next cell, which must be on the board.
    pub fn step(self, direction: Direction) -> Self {
        let (position, line) = self.along(direction.axis());
        Self::on(direction.axis(), direction.heading().ahead(position, 1), line)
    }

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

/// The place for a wall between `position - 1` and `position` of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub axis: Axis,
    pub position: usize,
    pub line: usize,
}

impl Edge {
    /// The inner edges, row by row as both file formats list them.
    pub fn rows() -> impl Iterator<Item = Vec<Self>> {
        let row = |row, columns, direction| {
            (0..columns).map(|column| Cell::new(row, column).edge(direction)).collect()
        };
        let beside = (0..SIDE).map(move |index| row(index, SIDE - 1, Direction::Right));
        let below = (0..SIDE - 1).map(move |index| row(index, SIDE, Direction::Down));
        beside.chain(below)
    }
}

/// A set of walls as bitboards, one word a line. The border always stands.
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

    /// The positions of a line that face a wall in `direction`, as bits.
    pub fn facing(&self, direction: Direction, line: usize) -> u32 {
        self.0[direction.axis() as usize][line] >> u32::from(direction.ascends())
    }

    pub fn neighbours(&self, cell: Cell) -> impl Iterator<Item = Cell> {
        let open = move |&direction: &Direction| !self.contains(cell.edge(direction));
        Direction::ALL.into_iter().filter(open).map(move |direction| cell.step(direction))
    }

    /// The cells that `sources` can reach, nearest first.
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
