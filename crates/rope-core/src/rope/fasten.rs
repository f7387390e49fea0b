//! Fastening pins and loads to a rope.

use glam::{DQuat, DVec3};
use rope_contact::Pose;

use super::{Load, Pin, Rope, SlidingNode};
use crate::def::{At, Invalid, LoadDef, PinDef, Slide, check};
use crate::motion::{Drive, Orbit, Rider, RigidMotion, Steered, Track};

/// What a new pin is fixed to.
pub enum Carrier {
    /// Nothing that moves by itself.
    World,
    /// The body in this slot, which has this pose.
    Body(u32, Pose),
    /// The obstacle in this slot, which moves in this way.
    Obstacle(u32, Box<RigidMotion>),
}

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

    /// Adds the pin that `def` describes at `time`.
    pub fn add_pin(&mut self, key: u32, def: &PinDef, time: f64, carrier: Carrier) -> check::Checked {
        def.check()?;
        let distance = self.distance(def.at)?;
        let existing = self.node_exactly_at(distance);
        let at_end = existing.is_some_and(|node| node == 0 || node == self.segments());
        check::require(at_end || !def.is_winch(), "winch", "must be at the start or the end of its rope")?;
        let narrow = |width: f64| width < 2.0 * self.radius_at(existing.unwrap_or(0));
        check::require(
            !def.drum.and_then(|drum| drum.width).is_some_and(narrow),
            "drum.width",
            "is less than the rope's diameter",
        )?;
        let center = (def.radius > 0.0).then(|| self.sheave_center(def, distance)).transpose()?;
        let taken = self
            .state
            .pins
            .iter()
            .any(|pin| Some(pin.node) == existing && pin.junction().is_none() && pin.sliding.is_none() | at_end);
        check::require(!taken || def.sheave, "at", "is a place that another pin already holds")?;
        let node = self.claim_node(distance, def.sheave)?;
        if def.clamp {
            self.refresh();
        }
        let rotation = if let Carrier::Body(_, pose) = carrier { pose.rotation } else { DQuat::IDENTITY };
        center.into_iter().for_each(|center| self.add_sheave_wrap(node, def, center, rotation));
        let position = center.unwrap_or(self.state.nodes[node].position);
        let drive = match (carrier, &def.circle) {
            (Carrier::Body(body, pose), _) => Drive::Body { body, offset: pose.unapply(position) },
            (Carrier::Obstacle(obstacle, motion), _) => {
                let (offset, boarded) = (motion.pose.unapply(position), motion.pose.rotation);
                Drive::Riding(Box::new(Rider { obstacle, offset, boarded, motion: *motion }))
            }
            (_, Some(circle)) => Drive::Orbit(Orbit::new(circle, position, time, None)?),
            (_, None) if def.track.is_empty() => Drive::Steered(Steered::new(position)),
            (_, None) => Drive::Track(Track::new(def.track.iter().copied())),
        };
        let clamp = def.clamp.then(|| self.clamp(node, def, rotation));
        if drive.body().is_none() && def.max_force.is_none() {
            self.state.nodes[node].stop();
        }
        let sliding = SlidingNode::of_pin(def, node == 0);
        self.state.pins.push(Pin {
            clamp,
            sliding,
            max_force: def.max_force,
            release: def.release,
            ..Pin::plain(key, node, drive)
        });
        self.state.history.note_discontinuity();
        self.finish_fastening();
        Ok(())
    }

    /// Ties the point at `distance` to the junction in this slot, by a tap with this `key`. Returns where the point is.
    pub fn add_tap(&mut self, key: u32, junction: u32, distance: f64, rigid: bool) -> Result<DVec3, Invalid> {
        let node = self.claim_node(distance, false)?;
        self.refresh();
        let clamp = rigid.then(|| self.clamp(node, &PinDef::default(), DQuat::IDENTITY));
        self.state.pins.push(Pin { clamp, ..Pin::plain(key, node, Drive::Junction(junction)) });
        let position = self.state.nodes[node].position;
        self.finish_fastening();
        Ok(position)
    }

    /// Adds the load that `def` describes.
    pub fn add_load(&mut self, key: u32, def: &LoadDef) -> check::Checked {
        def.check()?;
        let node = self.claim_node(self.distance(def.at)?, def.slide.is_some())?;
        self.state.loads.push(Load::new(key, node, def));
        self.finish_fastening();
        Ok(())
    }

    /// Changes how a load slides. One that shares its node, or is at an end, first gets a node of its own.
    pub fn set_slide(&mut self, index: usize, slide: Slide, brake: f64) -> check::Checked {
        LoadDef::default().slide(slide).brake(brake).check()?;
        let mut load = self.state.loads.remove(index);
        let claimed = match load.sliding {
            Some(_) => Ok(load.node),
            None => self.claim_node(self.coordinate(load.node), true),
        };
        if let Ok(node) = claimed {
            let SlidingNode { speed, met, .. } = load.sliding.unwrap_or_default();
            (load.node, load.sliding) = (node, Some(SlidingNode { speed, met, ..SlidingNode::of_slide(slide, brake) }));
        }
        self.state.loads.insert(index, load);
        claimed.map(|_| self.refresh())
    }

    /// Ends the fastening of a pin or load. On a bent path, remeshing waits for the first step, so that the corners
    /// keep their nodes for whatever is fastened next.
    fn finish_fastening(&mut self) {
        if self.bent_path().is_some() { self.refresh() } else { self.remesh() }
    }

    /// Takes off the pins for which `leaves` holds.
    pub fn release(&mut self, leaves: impl Fn(&Pin) -> bool) {
        self.state.pins.retain(|pin| !leaves(pin));
        self.unwrap_where(|rope, wrap| {
            wrap.contact.is_none() && rope.state.pins.iter().all(|pin| pin.node != wrap.node)
        });
        let pins = &self.state.pins;
        self.state.gaps.retain(|gap| gap.tie.pin.is_none_or(|key| pins.iter().any(|pin| pin.key == key)));
        self.state.history.note_discontinuity();
        self.refresh();
    }

    /// Whether a node is an end, a wrap, or has something fastened to it.
    pub fn is_taken(&self, node: usize) -> bool {
        node == 0 || node == self.segments() || self.state.fastened().any(|other| other == node)
    }
}
