//! The routes on the board with its given walls, counted for a batch of robots at once.

use super::line::{Odds, Stretch, Weights};
use crate::grid::{Axis, CELLS, Cell, Edge, SIDE, Walls};
use crate::lanes::{Kernel, Lanes};
use crate::planner::model::run::Run;
use crate::problem::Robot;
use std::ops::Range;

pub const BATCH: usize = 16;
/// The weights on a robot's start and on the other cells. Were those 0, the counts would pass
/// through the subnormal numbers, which are slow.
const ON_START: f32 = 1e12;
const ELSEWHERE: f32 = 1e-24;

pub struct WalledBoard {
    odds: Odds,
    /// For each axis, the stretches between walls: a line, and positions on it.
    stretches: [Vec<(usize, Range<usize>)>; 2],
    table: Vec<Weights<BATCH>>,
}

impl WalledBoard {
    pub fn new(walls: &Walls, odds: Odds) -> Self {
        let stretches = Axis::ALL.map(|axis| {
            let mut stretches = Vec::new();
            for line in 0..SIDE {
                let is_wall = |&position: &usize| walls.contains(Edge { axis, position, line });
                let ends: Vec<usize> = (0..=SIDE).filter(is_wall).collect();
                stretches.extend(ends.windows(2).map(|ends| (line, ends[0]..ends[1])));
            }
            stretches
        });
        Self { odds, stretches, table: vec![Weights::NONE; CELLS] }
    }

    /// The scarcity for the robot in one place of the last batch.
    pub fn scarcity(&self, place: usize, robot: Robot) -> f32 {
        ON_START.ln() - self.table[robot.goal.index()].0[place].min(f32::MAX).ln()
    }
}

pub struct CountBatch<'a> {
    pub board: &'a mut WalledBoard,
    pub runs: &'a [Run],
    pub robots: &'a [Robot],
}

impl Kernel for CountBatch<'_> {
    #[inline(always)]
    fn run<V: Lanes>(self) {
        let WalledBoard { odds, stretches, table } = self.board;
        table.fill(Weights([ELSEWHERE; BATCH]));
        for (place, robot) in self.robots.iter().enumerate() {
            table[robot.start.index()].0[place] = ON_START;
        }
        let mut stretch = Stretch::new();
        for run in self.runs {
            let (axis, ascends) = (run.direction.axis(), run.direction.ascends());
            let stride = Cell::on(axis, 1, 0).index() as isize * if ascends { 1 } else { -1 };
            for (line, positions) in &stretches[axis as usize] {
                let hindmost = if ascends { positions.start } else { positions.end - 1 };
                let first = Cell::on(axis, hindmost, *line).index();
                let cell = |depth| first.wrapping_add_signed(stride * depth as isize);
                stretch.spread(table, (positions.len(), cell), run.length, odds);
            }
        }
    }
}
