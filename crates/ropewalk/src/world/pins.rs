//! Adding, steering and reading pins, which include clamps, winches and sheaves.

use glam::{DQuat, DVec3};
use rope_core::def::{Circle, Invalid, PinDef, PinId, RopeId, check};
use rope_core::motion::{Drive, Orbit, Schedule, Steered, Track};
use rope_core::rope::{Carrier, Pin, Rope, SlidingNode};
use rope_core::time::Peak;

use super::World;
use super::events::PendingEvent;
use crate::error::{About, Error, Result};

/// A pin lets go this much early, s, so that rounding in the sum of the frames does not make it a frame late.
const RELEASE_SLACK: f64 = 1e-9;

#[derive(Clone)]
pub(crate) struct PinEntry {
    /// Its rope's slot.
    pub rope: u32,
    /// With names in place of ids, and without a track, which its rope keeps.
    pub def: PinDef,
    /// Where it was when it let go.
    pub released: Option<DVec3>,
}

/// A pin as it is now.
#[derive(Clone, Copy)]
pub struct PinView<'a> {
    world: &'a World,
    slot: u32,
    pub(super) record: &'a PinEntry,
    pub(super) rope: &'a Rope,
    pub(super) pin: Option<&'a Pin>,
}

impl World {
    /// Adds a pin, which holds its point of the rope where that is now: also the way to grab a rope while it runs.
    pub fn add_pin(&mut self, mut def: PinDef) -> Result<PinId> {
        let slot = self.contents.pins.prepare(&mut def.name)?;
        let rope = self.contents.ropes.resolve(&def.rope)?;
        let body = def.body.as_ref().map(|body| self.contents.bodies.resolve(body)).transpose()?;
        let obstacle = def.obstacle.as_ref().map(|obstacle| self.contents.obstacles.resolve(obstacle)).transpose()?;
        let carrier = match (body, obstacle) {
            (Some(body), _) => Carrier::Body(body, self.body_at(body)?.pose),
            (_, Some(obstacle)) => Carrier::Obstacle(obstacle, Box::new(self.obstacle_at(obstacle)?.motion.clone())),
            _ => Carrier::World,
        };
        let time = self.time();
        self.rope_at_mut(rope)?.add_pin(slot, &def, time, carrier).about("pin", &def.name)?;
        self.has_riders |= obstacle.is_some();
        self.has_rows |= !def.rotations.is_empty();
        def.obstacle = obstacle.map(|obstacle| self.contents.obstacles.name(obstacle).into());
        def.rope = self.contents.ropes.name(rope).into();
        def.body = body.map(|body| self.contents.bodies.name(body).into());
        def.track = Vec::new();
        self.next_release = self.next_release.min(def.release.unwrap_or(f64::INFINITY));
        Ok(self.contents.pins.insert(&def.name.clone(), PinEntry { rope, def, released: None }))
    }

    /// Lets go of the rope, and removes the pin.
    pub fn remove_pin(&mut self, pin: PinId) -> Result<()> {
        let PinView { slot, record: &PinEntry { rope, .. }, .. } = self.pin(pin)?;
        self.rope_at_mut(rope)?.release(|pin| pin.key == slot);
        self.contents.pins.remove(slot);
        Ok(())
    }

    /// Removes the pins whose descriptions are `chosen`.
    pub(super) fn remove_pins(&mut self, chosen: impl Fn(&PinDef) -> bool) -> Result<()> {
        let pins: Vec<_> = self.pins().filter(|pin| chosen(pin.def())).map(|pin| pin.id()).collect();
        pins.into_iter().try_for_each(|pin| self.remove_pin(pin))
    }

    /// The pin of this name.
    pub fn find_pin(&self, name: &str) -> Result<PinId> {
        self.contents.pins.find(name)
    }

    fn pin_view(&self, slot: u32) -> Option<PinView<'_>> {
        let record = self.contents.pins.get(slot)?.1;
        let rope = self.rope_at(record.rope).ok()?;
        Some(PinView { world: self, slot, record, rope, pin: rope.state.pins.iter().find(|pin| pin.key == slot) })
    }

    /// One pin.
    pub fn pin(&self, pin: PinId) -> Result<PinView<'_>> {
        self.pin_view(self.contents.pins.slot(pin)?).ok_or(Error::StaleId { kind: "pin" })
    }

    /// Every pin, those that have let go at their `release` time too, in a fixed order.
    pub fn pins(&self) -> impl Iterator<Item = PinView<'_>> {
        self.contents.pins.iter().filter_map(|(slot, ..)| self.pin_view(slot))
    }

    /// Changes a pin that still holds. `change` also gets its description, and where it is.
    pub(super) fn steer(
        &mut self,
        pin: PinId,
        change: impl FnOnce(&mut Pin, &mut PinDef, DVec3) -> check::Checked,
    ) -> Result<()> {
        let view = self.pin(pin)?;
        let (slot, rope, position) = (view.slot, view.record.rope, view.position());
        let contents = &mut self.contents;
        let mut pins = contents.system.ropes[rope as usize].iter_mut().flat_map(|rope| &mut rope.state.pins);
        let changed = match (pins.find(|pin| pin.key == slot), contents.pins.record_mut(slot)) {
            (Some(pin), Some(record)) => change(pin, &mut record.def, position),
            _ => Err(Invalid::new("release", "has passed, so the pin holds nothing")),
        };
        changed.about("pin", contents.pins.name(slot))
    }

    /// Gives a pin that is not on a solid another drive.
    fn drive(
        &mut self,
        pin: PinId,
        drive: impl FnOnce(&Drive, DVec3) -> std::result::Result<Drive, Invalid>,
    ) -> Result<()> {
        self.steer(pin, |pin, def, position| {
            check::require(pin.drive.body().is_none(), "body", "moves this pin, so nothing else can")?;
            check::require(def.obstacle.is_none(), "obstacle", "moves this pin, so nothing else can")?;
            (pin.drive, def.circle) = (drive(&pin.drive, position)?, None);
            Ok(())
        })
    }

    /// Sends a pin to `position`, in m, by the end of the next step. That takes it off any track or circle.
    pub fn move_pin(&mut self, pin: PinId, position: DVec3) -> Result<()> {
        self.drive(pin, |drive, now| {
            check::vector("position", position)?;
            let mut point = if let Drive::Steered(point) = drive { point.clone() } else { Steered::new(now) };
            point.to = position;
            Ok(Drive::Steered(point))
        })
    }

    /// Puts a pin on a track: one or more rows of the world's time (s) and x, y, z (m).
    pub fn set_pin_track(&mut self, pin: PinId, track: &[[f64; 4]]) -> Result<()> {
        self.drive(pin, |_, _| {
            check::require(!track.is_empty(), "track", "needs at least one row")?;
            check::rows("track", track)?;
            Ok(Drive::Track(Track::new(track.iter().copied())))
        })
    }

    /// Sends a pin round a circle, or changes the radius and speed of the one that it is on.
    pub fn set_pin_circle(&mut self, pin: PinId, circle: Circle) -> Result<()> {
        let time = self.time();
        self.drive(pin, |drive, position| Ok(Drive::Orbit(Orbit::new(&circle, position, time, Some(drive))?)))?;
        self.steer(pin, |_, def, _| {
            def.circle = Some(circle);
            Ok(())
        })
    }

    /// Turns a clamp by the end of the next step, to `rotation` from how it was made. Turn less than half a turn a
    /// frame. That takes it off any `rotations`.
    pub fn rotate_pin(&mut self, pin: PinId, rotation: DQuat) -> Result<()> {
        self.steer(pin, |pin, def, _| {
            check::rotation("rotation", rotation)?;
            check::require(def.obstacle.is_none(), "obstacle", "turns this pin, so nothing else can")?;
            let clamp =
                pin.clamp.as_mut().ok_or_else(|| Invalid::new("clamp", "must be true for a pin to be rotated"))?;
            (clamp.rotation[1], def.rotations) = (rotation.normalize(), Vec::new());
            Ok(())
        })
    }

    /// Changes the sliding node of a pin whose description `suits` that, and otherwise blames `key`. `change` also gets that
    /// description, and whether the pin is at its rope's start.
    fn operate(
        &mut self,
        pin: PinId,
        (key, suits): (&'static str, fn(&PinDef) -> bool),
        change: impl FnOnce(&mut SlidingNode, &mut PinDef, bool) -> check::Checked,
    ) -> Result<()> {
        self.steer(pin, |pin, def, _| {
            let sliding = pin.sliding.as_mut().filter(|_| suits(def));
            change(
                sliding.ok_or_else(|| Invalid::new(key, "was not given when this pin was made"))?,
                def,
                pin.node == 0,
            )
        })
    }

    /// Sets the speed at which a winch pays out, in unstretched m/s, in place of any rows. Negative hauls in.
    pub fn set_winch_speed(&mut self, pin: PinId, speed: f64) -> Result<()> {
        self.operate(pin, ("winch", PinDef::is_winch), |sliding, def, first| {
            check::finite("speed", speed)?;
            (sliding.command, sliding.commands) = (speed * SlidingNode::outwards(first), Schedule::default());
            (def.winch, def.winch_rows) = (Some(speed), Vec::new());
            Ok(())
        })
    }

    /// Sets the tension at which a winch's motor stalls, in N. None: it never does.
    pub fn set_winch_max_pull(&mut self, pin: PinId, max_pull: Option<f64>) -> Result<()> {
        self.operate(pin, ("winch", PinDef::is_winch), |sliding, def, _| {
            check::not_negative("max_pull", max_pull)?;
            (sliding.max_pull, def.max_pull) = (max_pull, max_pull);
            Ok(())
        })
    }

    /// Sets the `brake` of a winch or a sheave, in N, in place of any rows. With none a winch never renders, and a sheave
    /// runs freely.
    pub fn set_pin_brake(&mut self, pin: PinId, brake: Option<f64>) -> Result<()> {
        self.operate(pin, ("winch", |def| def.is_winch() || def.sheave), |sliding, def, first| {
            check::not_negative("brake", brake)?;
            sliding.brake = if def.sheave { [brake.or(Some(0.0)); 2] } else { SlidingNode::winch_brake(brake, first) };
            (sliding.brakes, def.brake, def.brake_rows) = (Schedule::default(), brake, Vec::new());
            Ok(())
        })
    }

    /// The orientation of the body that a pin is on, or else its swivel.
    pub(super) fn carrier(&self, pin: &Pin) -> DQuat {
        let body = pin.drive.body().and_then(|(body, _)| self.body_at(body).ok());
        body.map_or(pin.swivel(), |body| body.pose.rotation)
    }

    pub(super) fn release_due_pins(&mut self) {
        let (now, contents) = (self.time() + RELEASE_SLACK, &mut self.contents);
        if now < self.next_release {
            return;
        }
        let due = |pin: &Pin| pin.release.is_some_and(|time| time <= now);
        for rope in contents.system.ropes.iter_mut().flatten().filter(|rope| rope.state.pins.iter().any(due)) {
            for pin in rope.state.pins.iter().filter(|pin| due(pin)) {
                let position = rope.hub(pin.node);
                contents.pins.record_mut(pin.key).into_iter().for_each(|pin| pin.released = Some(position));
                contents.pending.push(PendingEvent::Released { pin: pin.key });
            }
            rope.release(due);
        }
        let pins = contents.system.ropes.iter().flatten().flat_map(|rope| &rope.state.pins);
        self.next_release = pins.filter_map(|pin| pin.release).fold(f64::INFINITY, f64::min);
    }
}

impl<'a> PinView<'a> {
    /// Its id.
    pub fn id(&self) -> PinId {
        self.world.contents.pins.id(self.slot)
    }

    /// Its name.
    pub fn name(&self) -> &'a str {
        &self.record.def.name
    }

    /// The description that it was made with, with its present circle, winch speed, brake and pull, and without its track.
    pub fn def(&self) -> &'a PinDef {
        &self.record.def
    }

    /// The rope that it holds.
    pub fn rope(&self) -> RopeId {
        self.world.contents.ropes.id(self.record.rope)
    }

    /// False once it has let go at its `release` time.
    pub fn is_holding(&self) -> bool {
        self.pin.is_some()
    }

    /// Where it is, m. For a sheave with a radius, that is its centre.
    pub fn position(&self) -> DVec3 {
        self.pin.map_or(self.record.released.unwrap_or_default(), |pin| self.rope.hub(pin.node))
    }

    /// The unstretched length of rope before it, m; 0 once it has let go.
    pub fn distance(&self) -> f64 {
        self.pin.map_or(0.0, |pin| self.rope.coordinate(pin.node))
    }

    /// The whole force that the rope puts on it, the weight lumped at its node included, N.
    pub fn force(&self) -> DVec3 {
        let system = &self.world.contents.system;
        self.pin.map_or(DVec3::ZERO, |pin| self.rope.force_on(pin, &system.environment, system.time))
    }

    /// The greatest size of [`force`](Self::force) during the last frame. The papers' solvers report only the frame's end.
    pub fn peak_force(&self) -> Peak {
        let mut peak = Peak::new(self.force().length(), self.world.time());
        self.pin.into_iter().for_each(|pin| peak.raise(pin.peak.force, pin.peak.time));
        peak
    }

    /// The moment of bending and twist that the rope puts on a clamp, N m.
    pub fn torque(&self) -> DVec3 {
        let now = self.world.contents.system.now();
        self.pin.map_or(DVec3::ZERO, |pin| self.rope.torque_on(pin, now, self.world.carrier(pin)))
    }

    /// The unstretched length of rope on its drum, m. None if it has no drum.
    pub fn stored(&self) -> Option<f64> {
        Some(self.pin?.sliding.as_ref()?.drum?.stored)
    }

    /// The axis of a sheave that has a radius, as a unit vector in the world.
    pub fn axis(&self) -> Option<DVec3> {
        Some(self.rope.wrap_at(self.pin?.node)?.axis)
    }

    /// How fast rope is running, in unstretched m/s: out of a winch, or through a sheave towards the rope's start.
    pub fn speed(&self) -> f64 {
        let speed = |pin: &Pin| Some(pin.sliding.as_ref()?.speed * SlidingNode::outwards(pin.node == 0));
        self.pin.and_then(speed).unwrap_or(0.0)
    }
}
