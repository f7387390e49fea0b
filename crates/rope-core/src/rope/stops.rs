//! Noting when a winch, a sheave or a sliding load meets something that cannot pass through it.

use super::{Arrival, Rope, SlidingNode};

impl Rope {
    fn sliding_mut(&mut self, node: usize) -> Option<&mut SlidingNode> {
        self.state.sliding_nodes_mut().find(|own| own.0 == node).map(|own| own.1)
    }

    /// Whether the rope bends over a solid at this node.
    pub fn is_sliding_contact(&self, node: usize) -> bool {
        self.wrap_at(node).is_some_and(|wrap| wrap.contact.is_some())
    }

    /// Notes that the sliding node at `node` has come to a stop on this `side`, at the end of a step in which it had this
    /// `speed`. Statics has none, and makes no [`Arrival`].
    pub fn note_stop(&mut self, node: usize, side: usize, speed: Option<f64>) {
        let (neighbour, _) = Self::beside(node, side);
        let fitting = |node: usize| node > self.segments() || self.is_taken(node) && !self.is_sliding_contact(node);
        if !(fitting(node) && fitting(neighbour)) {
            return;
        }
        let position = self.hub(node);
        let Some(own) = self.sliding_mut(node).filter(|own| !own.met[side]) else { return };
        own.met[side] = true;
        // The last step was cut short by the stop.
        own.arrival = speed.map(|speed| Arrival { last: side == 1, speed: speed.abs().max(own.speed.abs()), position });
        self.sliding_mut(neighbour).into_iter().for_each(|other| other.met[1 - side] = true);
    }

    /// Lets each sliding node that is now a segment from a stop that it had met arrive there anew.
    pub fn forget_distant_stops(&mut self) {
        let mut distant = Vec::new();
        for (node, own) in self.state.sliding_fittings() {
            for side in (0..2).filter(|&side| own.met[side]) {
                let (neighbour, segment) = Self::beside(node, side);
                let apart = if neighbour > self.segments() {
                    own.drum.map_or(f64::INFINITY, |drum| drum.stored)
                } else if self.is_taken(neighbour) {
                    self.free_rest(segment)
                } else {
                    self.free_rest(segment) + self.free_rest(Self::beside(neighbour, side).1)
                };
                distant.extend((apart >= self.node_properties(node).segment_length).then_some((node, side)));
            }
        }
        for (node, side) in distant {
            self.sliding_mut(node).into_iter().for_each(|own| own.met[side] = false);
        }
    }
}
