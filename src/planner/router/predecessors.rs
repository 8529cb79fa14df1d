//! The graph that the `traceback` searches: for a node, the nodes from which a robot can have come.
//!
//! The forward pass stores only least costs, and no pointers back. So this file repeats each of its
//! transitions for a single cell, in reverse. A change to the moves or the costs in `forward` or
//! `run_pass` needs the same change here.

use super::costs::{ForwardCosts, LayerCosts};
use super::ranking::Ranking;
use super::request::Request;
use super::timeline::{TIME_PAIRS, Timeline};
use crate::grid::{Cell, Direction};
use crate::lanes::{INFINITE, Table, WIDTH};
use crate::planner::conflicts::{RestCost, RunView, widen};
use crate::planner::model::leg::{Kind, Leg, Moment};
use crate::planner::model::run_range::RunRange;

/// Each predecessor is identified by a number under 64, which is usually a time within the run.
/// Some nodes have two predecessors for each time, such as a hop from either side. This is added to
/// the number of the second one.
const SECOND_AT_A_TIME: usize = WIDTH;

/// A state of the robot in the traceback's graph: a cell, and a point in the schedule.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub kind: NodeKind,
    /// The number of layers up to and including the one that the node belongs to. It is 0 at the
    /// start.
    pub layers_done: u8,
    pub cell: Cell,
}

/// Where within its layer a node lies. Only a run that allows hops has nodes inside it.
#[derive(Clone, Copy, Default)]
pub enum NodeKind {
    /// The robot is on the cell at the end of a run, or after any number of steps of a walk.
    #[default]
    AfterLayer,
    /// The robot has come to the cell at `time` and stays there up to the time `until`. It has come
    /// by a slide, or possibly straight by a hop if `may_have_hopped`.
    Standing { time: u8, until: u8, may_have_hopped: bool },
    /// The robot has just hopped onto the cell, at `time`.
    Landed { time: u8 },
}

/// A node from which the robot can come to a given node, and the leg between the two.
pub struct Predecessor {
    pub node: Node,
    /// The leg that leads from `node` to the node whose predecessor this is. It is `None` if the
    /// robot does not move in a walk, or if the traceback has so far chosen only the time at which
    /// a slide ends, and not yet where it began.
    pub leg: Option<Leg>,
    /// The forward pass's least cost of getting from the start to `node`.
    pub reaching: i32,
}

/// What is needed to list the predecessors of one node. Its private methods work with the bytes of
/// the forward pass's tables, and [`Self::choose`] adds the [`LayerCosts::offset`] that makes them
/// true costs.
#[derive(Clone, Copy)]
pub struct Predecessors<'a> {
    request: &'a Request<'a>,
    costs: &'a ForwardCosts,
    node: Node,
    layer_costs: &'a LayerCosts,
    /// The least costs before the node's layer, indexed by position along that layer's axis and
    /// then by line.
    before: &'a Table,
    position: usize,
    line: usize,
}

impl<'a> Predecessors<'a> {
    /// Offers `ranking` the cost of reaching `node` through each of its predecessors, and returns
    /// the predecessor that the ranking picks. Returns `None` if none is under the ranking's
    /// ceiling.
    #[inline(always)]
    pub fn choose(
        request: &'a Request,
        costs: &'a ForwardCosts,
        node: Node,
        ranking: &mut Ranking,
    ) -> Option<Predecessor> {
        let number = usize::from(node.layers_done);
        let layer_costs = &costs.by_layer[number];
        let previous = &costs.by_layer[number - 1];
        let before =
            if layer_costs.is_transposed { &layer_costs.transposed } else { &previous.table };
        let (position, line) = node.cell.along(layer_costs.layer.axis);
        let this = Self { request, costs, node, layer_costs, before, position, line: line % WIDTH };
        ranking.add_to_offers(previous.offset);
        let predecessor = match node.kind {
            NodeKind::AfterLayer if !layer_costs.layer.is_run => this.walk(ranking),
            NodeKind::AfterLayer if !request.limits.hops.is_open(layer_costs.layer.index()) => {
                this.closed_run(ranking)
            }
            NodeKind::AfterLayer => this.open_run(ranking),
            NodeKind::Standing { time, until, may_have_hopped } => {
                this.slide(time.into(), until.into(), may_have_hopped, ranking)
            }
            NodeKind::Landed { time } => this.hop(time.into(), ranking),
        }?;
        Some(Predecessor { reaching: predecessor.reaching + previous.offset, ..predecessor })
    }

    /// Chooses the predecessor of a node in a walk: one step from either side, or the same cell
    /// before the walk.
    #[inline(always)]
    fn walk(&self, ranking: &mut Ranking) -> Option<Predecessor> {
        const NO_STEP: usize = 2;
        let Self { request, layer_costs, position, line, .. } = *self;
        let boundary = layer_costs.layer.index();
        let axis = layer_costs.layer.axis;
        let window = self.costs.windows.at(boundary, axis);
        let reservation_cost = request.conflicts.reservation_cost(boundary, axis);
        let entry_cost =
            i32::from(request.limits.step_cost) + widen(reservation_cost[(position, line)]);
        let sides = [position + 1, position.wrapping_sub(1)];
        for (side, from) in sides.into_iter().enumerate() {
            let outside = INFINITE * u8::from(!window.contains(&from));
            let edge = self.costs.edges[axis as usize].crossing_cost[(position + 1 - side, line)];
            ranking.offer(
                side,
                widen(layer_costs.table[(from, line)] | outside) + entry_cost + widen(edge),
            );
        }
        let staying = widen(self.before[(position, line)]);
        ranking.offer(NO_STEP, staying);
        Some(match ranking.choice()? {
            NO_STEP => Predecessor { node: self.start_at(position), leg: None, reaching: staying },
            side => {
                let cell = self.cell(sides[side]);
                let direction = Direction::new(axis, side == 1);
                let step = Leg::single(Kind::Step, direction, Moment::new(boundary, 0), cell);
                let reaching = layer_costs.table[(sides[side], line)].into();
                Predecessor { node: Node { cell, ..self.node }, leg: Some(step), reaching }
            }
        })
    }

    /// Chooses the predecessor of a node at the end of a run without hops: the cell from which the
    /// robot has slid here.
    #[inline(always)]
    fn closed_run(&self, ranking: &mut Ranking) -> Option<Predecessor> {
        let range = self.range();
        let view = self.view();
        let depth = self.depth();
        let rest = self.rest(ranking);
        let line = self.line;
        let mut slide_cost = 0;
        for time in 0..depth.min(range.length) + 1 {
            let from = range.heading.behind(self.position, time);
            let rest_cost = rest.charge(time, 0) - rest.credit(time, u8::from(time > 0));
            ranking.offer(time, widen(self.before[(from, line)]) + slide_cost + rest_cost);
            slide_cost += view.entry_cost(from, line);
        }
        let from = range.position(depth - ranking.choice()?);
        let leg = self.leg(0, from, range.length);
        let reaching = self.before[(from, line)].into();
        Some(Predecessor { node: self.start_at(from), leg: Some(leg), reaching })
    }

    /// Chooses the predecessor of a node at the end of a run with hops: the time at which the robot
    /// came to rest. A robot that comes to rest on the cell where it lands from a hop earns no
    /// credit for support.
    #[inline(always)]
    fn open_run(&self, ranking: &mut Ranking) -> Option<Predecessor> {
        let rest = self.rest(ranking);
        let times = self.range().times(self.depth());
        let timeline = &self.timelines()[self.depth()];
        for time in times.clone() {
            ranking
                .offer(time, widen(self.riding(timeline, time, self.line)) + rest.charge(time, 0));
        }
        for time in times.start..rest.supports_before {
            let cost = self.slid(self.line, time) + rest.charge(time, 0)
                - rest.credit(time, u8::from(time > 0));
            ranking.offer(SECOND_AT_A_TIME + time, cost);
        }
        let choice = ranking.choice()?;
        let (time, may_have_hopped) = (choice % SECOND_AT_A_TIME, choice < SECOND_AT_A_TIME);
        let reaching = match may_have_hopped {
            true => self.riding(timeline, time, self.line).into(),
            false => self.slid(self.line, time),
        };
        let until = self.range().length as u8;
        let kind = NodeKind::Standing { time: time as u8, until, may_have_hopped };
        Some(Predecessor { node: Node { kind, ..self.node }, leg: None, reaching })
    }

    /// Chooses where the slide began that reaches this node at the time `arrives`: at the start of
    /// the run, or at the landing of a hop. The robot then stands here up to the time `until`.
    /// Returns `None` if no choice is under the ranking's ceiling.
    #[inline(always)]
    fn slide(
        &self,
        arrives: usize,
        until: usize,
        may_have_hopped: bool,
        ranking: &mut Ranking,
    ) -> Option<Predecessor> {
        let range = self.range();
        let depth = self.depth();
        let line = self.line;
        let hops = self.request.limits.hops;
        let view = self.view();
        let timelines = &self.timelines()[..=depth];
        let landed = |timeline: &Timeline, time| {
            let no_hops =
                INFINITE * u8::from((hops.half_of_pair(time) == 1) | (time == range.length));
            timeline[hops.pair_of(time) % TIME_PAIRS].landed[line] | no_hops
        };
        let mut slide_cost = 0;
        for (cells, timeline) in (0..arrives).zip(timelines.iter().rev()) {
            let must_slide = INFINITE * u8::from((cells == 0) & !may_have_hopped);
            ranking
                .offer(cells, widen(landed(timeline, arrives - cells) | must_slide) + slide_cost);
            slide_cost += view.entry_cost(range.heading.behind(self.position, cells), line);
        }
        if arrives <= depth {
            ranking.offer(
                arrives,
                widen(self.before[(range.position(depth - arrives), line)]) + slide_cost,
            );
        }
        let cells = ranking.choice()?;
        let from = range.position(depth - cells);
        let time = arrives - cells;
        let leg = Some(self.leg(time, from, until));
        Some(if time == 0 {
            Predecessor {
                node: self.start_at(from),
                leg,
                reaching: self.before[(from, line)].into(),
            }
        } else {
            let kind = NodeKind::Landed { time: time as u8 };
            let cell = self.cell(from);
            let reaching = landed(&timelines[depth - cells], time).into();
            Predecessor { node: Node { kind, cell, ..self.node }, leg, reaching }
        })
    }

    /// Chooses the predecessor of a landing at `time`: the line that the hop came from, and the
    /// time since which the robot had stood there.
    #[inline(always)]
    fn hop(&self, time: usize, ranking: &mut Ranking) -> Option<Predecessor> {
        let Self { position, line, .. } = *self;
        let view = self.view();
        let range = self.range();
        let sides = [line + 1, (line + WIDTH - 1) % WIDTH];
        for (side, from) in sides.into_iter().enumerate() {
            let hop =
                i32::from(self.request.limits.step_cost) + view.hop_cost(position, line + 1 - side);
            let waiting = view.wall_cost(position, from);
            for since in range.times(self.depth()).start..time + 1 {
                let cost = self.slid(from, since) + i32::from(since < time) * waiting + hop;
                ranking.offer(side * SECOND_AT_A_TIME + since, cost);
            }
        }
        let choice = ranking.choice()?;
        let layer = self.layer_costs.layer;
        let (side, since) = (choice / SECOND_AT_A_TIME, choice % SECOND_AT_A_TIME);
        let cell = Cell::on(layer.axis, position, sides[side]);
        let direction = Direction::new(layer.axis.other(), side == 1);
        let kind =
            NodeKind::Standing { time: since as u8, until: time as u8, may_have_hopped: false };
        Some(Predecessor {
            node: Node { kind, cell, ..self.node },
            leg: Some(Leg::single(Kind::Hop, direction, Moment::new(layer.index(), time), cell)),
            reaching: self.slid(sides[side], since),
        })
    }

    /// Returns the costs of a rest on this node's cell, and adds to `ranking` what every such rest
    /// pays: the reservation and the noise.
    #[inline(always)]
    fn rest(&self, ranking: &mut Ranking) -> RestCost {
        let Self { request, layer_costs, position, line, .. } = *self;
        let noise = request.noise.at(layer_costs.layer.index(), (position, line));
        ranking.add_to_offers(self.view().reservation_cost(position, line) + noise);
        self.view().rest(position, line)
    }

    /// Returns the leg that slides from the position `from` to this node, and lasts from the time
    /// `begins` to the time `until`.
    #[inline(always)]
    fn leg(&self, begins: usize, from: usize, until: usize) -> Leg {
        let number = self.layer_costs.layer.index();
        let run = self.view().run();
        let kind = if until == run.length { Kind::Rest } else { Kind::Wait };
        let moment = Moment::new(number, begins);
        let ends = [from, self.position];
        Leg::between(kind, run.direction, moment, until - begins, self.line, ends)
    }

    /// Returns the least cost of arriving at the timeline's position on `line` at `time`, by a
    /// slide or by a hop.
    #[inline(always)]
    fn riding(&self, timeline: &Timeline, time: usize, line: usize) -> u8 {
        let hops = self.request.limits.hops;
        timeline[hops.pair_of(time) % TIME_PAIRS].riding[hops.half_of_pair(time)][line % WIDTH]
    }

    /// Returns the least cost of arriving by a slide at this node's position on `line` at `time`.
    /// For time 0, it is the cost of starting the run there.
    #[inline(always)]
    fn slid(&self, line: usize, time: usize) -> i32 {
        match (self.depth(), time) {
            (_, 0) => widen(self.before[(self.position, line)]),
            (0, _) => widen(INFINITE),
            (depth, _) => {
                let earlier = self.riding(&self.timelines()[depth - 1], time - 1, line);
                widen(earlier) + self.view().entry_cost(self.position, line)
            }
        }
    }

    /// Returns the timelines of this node's run, indexed by depth.
    #[inline(always)]
    fn timelines(&self) -> &'a [Timeline] {
        &self.costs.timelines[self.layer_costs.first_timeline..]
    }

    /// Returns the node at `position` of this line, just before this node's layer.
    #[inline(always)]
    fn start_at(&self, position: usize) -> Node {
        Node {
            kind: NodeKind::AfterLayer,
            layers_done: self.node.layers_done - 1,
            cell: self.cell(position),
        }
    }

    #[inline(always)]
    fn cell(&self, position: usize) -> Cell {
        Cell::on(self.layer_costs.layer.axis, position, self.line)
    }

    #[inline(always)]
    fn view(&self) -> RunView<'a> {
        self.request.conflicts.view(self.layer_costs.layer.index())
    }

    #[inline(always)]
    fn range(&self) -> &'a RunRange {
        &self.layer_costs.range
    }

    /// Returns how far this node lies from the rearmost position that the robot can use in the run.
    #[inline(always)]
    fn depth(&self) -> usize {
        self.range().depth(self.position)
    }
}
