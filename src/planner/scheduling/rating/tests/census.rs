//! A plain version of `count`: it counts one robot's routes move by move, with no vectors, windows
//! or blocks.

use crate::grid::{CELLS, Cell, Edge, SIDE, Walls};
use crate::planner::model::run::Run;
use crate::problem::Robot;

pub const EDGES: usize = 2 * (SIDE + 1) * SIDE;

pub fn index(edge: Edge) -> usize {
    (edge.axis as usize * (SIDE + 1) + edge.position) * SIDE + edge.line
}

/// A number for each thing that a route can use: either a factor on its weight, or the probability
/// of that use.
#[derive(Clone)]
pub struct Uses {
    /// The numbers for being held by an added wall, by edge.
    pub need: Vec<f64>,
    /// The numbers for crossing, by edge. A probability counts only the net movement across the
    /// edge in each run.
    pub cross: Vec<f64>,
    /// The numbers for beginning each run on each cell.
    pub cells: Vec<Vec<f64>>,
}

impl Uses {
    pub fn filled(value: f64, runs: usize) -> Self {
        Self {
            need: vec![value; EDGES],
            cross: vec![value; EDGES],
            cells: vec![vec![value; CELLS]; runs],
        }
    }
}

/// The board, the schedule and the factors under which a robot's routes are counted.
pub struct Census<'a> {
    pub walls: &'a Walls,
    pub runs: &'a [Run],
    pub weights: &'a Uses,
    pub step_odds: f64,
}

/// The three things that a counted route does in each run, in order.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    WalkAgainst,
    Slide,
    WalkWith,
}

struct Move {
    from: Cell,
    to: Cell,
    weight: f64,
    new_wall: Option<Edge>,
}

impl Census<'_> {
    /// Returns the total weight of the robot's routes, and its probabilities of using each edge and
    /// cell.
    pub fn take(&self, robot: Robot) -> (f64, Uses) {
        let parts = |number| {
            [Part::WalkAgainst, Part::Slide, Part::WalkWith].map(|part| self.moves(number, part))
        };
        let phases: Vec<Vec<Move>> = (0..self.runs.len()).flat_map(parts).collect();
        let only = |place: Cell| Vec::from_iter(Cell::all().map(|cell| f64::from(cell == place)));
        let (mut forward, mut backward) = (vec![only(robot.start)], vec![only(robot.goal)]);
        for (early, late) in phases.iter().zip(phases.iter().rev()) {
            forward.push(carry(&forward, early.iter().map(|it| (it.from, it.to, it.weight))));
            backward.push(carry(&backward, late.iter().map(|it| (it.to, it.from, it.weight))));
        }
        backward.reverse();
        let total = backward[0][robot.start.index()];
        let chance_of = |phase: usize, cell: Cell| {
            forward[phase][cell.index()] * backward[phase][cell.index()] / total
        };
        let mut chances = Uses::filled(0.0, self.runs.len());
        for (number, run) in self.runs.iter().enumerate() {
            let (before, slide, after) = (3 * number, 3 * number + 1, 3 * number + 3);
            chances.cells[number] = Cell::all().map(|cell| chance_of(before, cell)).collect();
            for Move { from, to, weight, new_wall } in &phases[slide] {
                let chance =
                    forward[slide][from.index()] * weight * backward[slide + 1][to.index()] / total;
                new_wall.iter().for_each(|&edge| chances.need[index(edge)] += chance);
            }
            let axis = run.direction.axis();
            for line in 0..SIDE {
                let mut flow = 0.0;
                for position in 1..SIDE {
                    let cell = Cell::on(axis, position - 1, line);
                    flow += chance_of(before, cell) - chance_of(after, cell);
                    chances.cross[index(Edge { axis, position, line })] += flow.abs();
                }
            }
        }
        (total, chances)
    }

    fn moves(&self, number: usize, part: Part) -> Vec<Move> {
        let Run { direction, length } = self.runs[number];
        let direction = if part == Part::WalkAgainst { direction.opposite() } else { direction };
        let (most, odds) = if part == Part::Slide { (length, 1.0) } else { (SIDE, self.step_odds) };
        let mut moves = Vec::new();
        for from in Cell::all() {
            let mut to = from;
            let mut weight = 1.0;
            if part == Part::WalkAgainst {
                weight = self.weights.cells[number][from.index()];
            }
            for moved in 0.. {
                let edge = to.edge(direction);
                let is_last = moved == most || self.walls.contains(edge);
                let new_wall = (part == Part::Slide && !is_last).then_some(edge);
                let wall_weight = new_wall.map_or(1.0, |edge| self.weights.need[index(edge)]);
                moves.push(Move { from, to, weight: weight * wall_weight, new_wall });
                if is_last {
                    break;
                }
                (to, weight) =
                    (to.step(direction), weight * odds * self.weights.cross[index(edge)]);
            }
        }
        moves
    }
}

/// Returns the table of weights that results from applying `moves` to the last of `tables`.
fn carry(tables: &[Vec<f64>], moves: impl Iterator<Item = (Cell, Cell, f64)>) -> Vec<f64> {
    let (before, mut after) = (&tables[tables.len() - 1], vec![0.0; CELLS]);
    moves.for_each(|(from, to, weight)| after[to.index()] += before[from.index()] * weight);
    after
}
