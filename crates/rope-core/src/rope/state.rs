//! All of a rope that a step or the host can change.

use glam::{DQuat, DVec3};

use super::{Gap, Load, MaterialFrame, Node, Pin, SlidingContact, SlidingNode, StartingPath, Wrap};
use crate::time::{Peak, SolverStats, StepHistory};

/// All of a rope that a step or the host can change. With its model, it decides all that the rope will do.
#[derive(Clone, Default)]
pub struct RopeState {
    /// Two or more.
    pub nodes: Vec<Node>,
    /// One for each segment of a rod, and otherwise none.
    pub material_frames: Vec<MaterialFrame>,
    /// What holds it.
    pub pins: Vec<Pin>,
    /// What it carries.
    pub loads: Vec<Load>,
    /// Where it goes round sheaves and solids, in the order of their nodes.
    pub wraps: Vec<Wrap>,
    /// How many more nodes it has than it would if it had never been wrapped round a solid. None if it never was.
    pub extra_nodes: Option<i32>,
    /// How much longer it is than it should be, because the nodes that replaced its wraps needed that, m.
    pub surplus: f64,
    /// The gaps of those of its ties that have had one.
    pub gaps: Vec<Gap>,
    /// The path that it was laid along, until it first moves.
    pub path: Option<Box<StartingPath>>,
    /// The host's forces for the next frame, each at a distance along the rope.
    pub applied_forces: Vec<(f64, DVec3)>,
    /// Their sum in the last frame, and their first moment along the rope.
    pub last_applied: [DVec3; 2],
    /// The material coordinate of its first node, m: 0 until rope is winched there, or it is the far piece of a cut.
    pub origin: f64,
    /// A frame within 0.1 rad of its first segment, carried from frame to frame for drawing.
    pub heading: DQuat,
    /// Having just parted, it does not part again before this time, s.
    pub spared_until: f64,
    /// Its recent steps.
    pub history: StepHistory,
    /// What the solver did in the last frame.
    pub stats: SolverStats,
    /// The highest tension of the last frame.
    pub peak: Peak,
    /// The most energy that it may have, J, for as long as nothing drives it, touches it or changes it.
    pub energy_bound: Option<f64>,
    /// Whether it has been reported as bent tighter than it may be, and has not opened out since.
    pub overbent: bool,
    /// The label that the next new node gets.
    pub next_label: u32,
}

impl RopeState {
    /// Becomes a copy of `other`, in the memory that it already has.
    pub fn copy_from(&mut self, other: &Self) {
        macro_rules! copy {
            ($($list:ident),*) => {{
                $(self.$list.clone_from(&other.$list);)*
                *self = Self { $($list: std::mem::take(&mut self.$list),)* ..*other };
            }};
        }
        copy!(nodes, material_frames, pins, loads, wraps, gaps, path, applied_forces);
    }

    /// Each winch, sheave and sliding load, with the number of its node.
    #[inline]
    pub fn sliding_fittings(&self) -> impl Iterator<Item = (usize, &SlidingNode)> {
        let pins = self.pins.iter().filter_map(|pin| Some((pin.node, pin.sliding.as_ref()?)));
        pins.chain(self.loads.iter().filter_map(|load| Some((load.node, load.sliding.as_ref()?))))
    }

    /// Those, and then each sliding contact.
    #[inline]
    pub fn sliding_nodes(&self) -> impl Iterator<Item = (usize, &SlidingNode)> {
        self.sliding_fittings().chain(self.sliding_contacts().map(|(wrap, contact)| (wrap.node, &contact.sliding)))
    }

    /// The same, to change.
    pub fn sliding_nodes_mut(&mut self) -> impl Iterator<Item = (usize, &mut SlidingNode)> {
        let pins = self.pins.iter_mut().filter_map(|pin| Some((pin.node, pin.sliding.as_mut()?)));
        let loads = self.loads.iter_mut().filter_map(|load| Some((load.node, load.sliding.as_mut()?)));
        let contacts = self.wraps.iter_mut().filter_map(|wrap| Some((wrap.node, &mut wrap.contact.as_mut()?.sliding)));
        pins.chain(loads).chain(contacts)
    }

    /// Each wrap that lies on a solid.
    #[inline]
    pub fn sliding_contacts(&self) -> impl Iterator<Item = (&Wrap, &SlidingContact)> {
        self.wraps.iter().filter_map(|wrap| Some((wrap, wrap.contact.as_ref()?)))
    }

    /// The node of each pin, load and wrap.
    pub(super) fn fastened(&self) -> impl Iterator<Item = usize> {
        let fittings = self.pins.iter().map(|pin| pin.node).chain(self.loads.iter().map(|load| load.node));
        fittings.chain(self.wraps.iter().map(|wrap| wrap.node))
    }

    /// Calls `change` on the node number of each pin, load and wrap.
    pub(super) fn renumber(&mut self, change: impl Fn(&mut usize)) {
        self.pins.iter_mut().for_each(|pin| change(&mut pin.node));
        self.loads.iter_mut().for_each(|load| change(&mut load.node));
        self.wraps.iter_mut().for_each(|wrap| change(&mut wrap.node));
    }

    /// Makes `last` the last node.
    pub(super) fn end_at(&mut self, last: usize) {
        self.nodes.truncate(last + 1);
        self.material_frames.truncate(last);
        self.nodes[last] =
            Node { rest: 1.0, intact: 0.0, strain: 0.0, last_strain_change: 0.0, tension: 0.0, ..self.nodes[last] };
    }
}
