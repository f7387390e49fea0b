//! Fastening pins and loads to a rope.

use glam::{DQuat, DVec3};

use super::{Bend, Clamp, Flow, Hold, Jaw, Rope, Weight};
use crate::def::{At, Invalid, LoadDef, PinDef, Slide, check};
use crate::math::turn;
use crate::motion::{Drive, Orbit, Steered, Track};

impl Rope {
    /// The unstretched distance of `at` from the rope's start.
    pub fn distance(&self, at: At) -> Result<f64, Invalid> {
        let length = self.length();
        match at {
            At::Start => Ok(0.0),
            At::End => Ok(length),
            At::Distance(metres) if (-1e-9..=1.0 + 1e-9).contains(&(metres / length)) => Ok(metres.clamp(0.0, length)),
            At::Distance(metres) => {
                Err(Invalid::new("at", format!("must be from 0 to the rope's length, {length} m, not {metres}")))
            }
        }
    }

    /// Adds the pin that `def` describes at `time`. `body` is the slot, centre and orientation of its body.
    pub fn add_hold(&mut self, key: u32, def: &PinDef, time: f64, body: Option<(u32, DVec3, DQuat)>) -> check::Checked {
        def.check()?;
        let distance = self.distance(def.at)?;
        let existing = self.node_exactly_at(distance);
        let at_end = existing.is_some_and(|node| node == 0 || node == self.segments());
        check::require(at_end || def.winch.is_none(), "winch", "must be at the start or the end of its rope")?;
        let taken = self.holds.iter().any(|hold| Some(hold.node) == existing && hold.flow.is_none() | at_end);
        check::require(!taken || def.sheave, "at", "is a place that another pin already holds")?;
        let node = self.claim_node(distance, def.sheave)?;
        let position = self.nodes[node].position;
        let drive = match (body, &def.circle) {
            (Some((body, center, rotation)), _) => {
                Drive::Body { body, offset: rotation.conjugate() * (position - center) }
            }
            (None, Some(circle)) => Drive::Orbit(Orbit::new(circle, position, time, None)?),
            (None, None) if def.track.is_empty() => Drive::Steered(Steered::new(position)),
            (None, None) => Drive::Track(Track::new(def.track.iter().copied())),
        };
        let clamp = def.clamp.then(|| self.clamp(node, def, body.map_or(DQuat::IDENTITY, |body| body.2)));
        if body.is_none() {
            self.nodes[node].stop();
        }
        let flow = Flow::of_pin(def, node == 0);
        self.holds.push(Hold { key, node, drive, clamp, flow, release: def.release, force: None });
        self.pace.jolt();
        self.remesh();
        Ok(())
    }

    fn clamp(&self, node: usize, def: &PinDef, carrier: DQuat) -> Clamp {
        let jaw = |segment: usize, sign: f64| {
            let section = self.sections.get(segment);
            let frame = section.map_or_else(|| turn::arc(DVec3::Z, self.edge(segment).tangent), |s| s.frame);
            // Only a coil has a curvature at rest at its first node, where there is no joint.
            let rest = self.sections.first().map_or(DVec3::ZERO, |first| first.bend.rest * sign);
            Jaw { frame: carrier.conjugate() * frame, bend: Bend { rest, strain: DVec3::ZERO } }
        };
        Clamp {
            jaws: [(node > 0).then(|| jaw(node - 1, -1.0)), (node < self.segments()).then(|| jaw(node, 1.0))],
            turn: Track::new(def.turn.iter().map(|&[time, angle]| [time, angle, 0.0, 0.0])),
            rotation: [DQuat::IDENTITY; 2],
        }
    }

    /// Adds the load that `def` describes.
    pub fn add_weight(&mut self, key: u32, def: &LoadDef) -> check::Checked {
        def.check()?;
        let node = self.claim_node(self.distance(def.at)?, def.slide.is_some())?;
        self.weights.push(Weight::new(key, node, def));
        self.remesh();
        Ok(())
    }

    /// Changes how a load slides. One that shares its node, or is at an end, first gets a node of its own.
    pub fn set_slide(&mut self, index: usize, slide: Slide, brake: f64) -> check::Checked {
        LoadDef::default().slide(slide).brake(brake).check()?;
        let mut weight = self.weights.remove(index);
        let claimed = match weight.flow {
            Some(_) => Ok(weight.node),
            None => self.claim_node(self.coordinate(weight.node), true),
        };
        if let Ok(node) = claimed {
            let speed = weight.flow.map_or(0.0, |flow| flow.speed);
            (weight.node, weight.flow) = (node, Some(Flow { speed, ..Flow::of_slide(slide, brake) }));
        }
        self.weights.insert(index, weight);
        self.refresh();
        claimed.map(drop)
    }

    /// Takes off the pins for which `leaves` holds.
    pub fn release(&mut self, leaves: impl Fn(&Hold) -> bool) {
        self.holds.retain(|hold| !leaves(hold));
        self.pace.jolt();
        self.refresh();
    }

    /// The node of each pin and load.
    pub(super) fn fastened(&self) -> impl Iterator<Item = usize> {
        self.holds.iter().map(|hold| hold.node).chain(self.weights.iter().map(|weight| weight.node))
    }

    /// Whether a node is an end, or has something fastened to it.
    pub fn is_taken(&self, node: usize) -> bool {
        node == 0 || node == self.segments() || self.fastened().any(|other| other == node)
    }
}
