//! The constants of this crate that were chosen and not derived, by topic. Those of the solver are in
//! `rope_solvers::tuning`.

/// How a rope or body chooses its next step from its last ones.
pub mod history {
    /// The most by which a step may exceed the one before, as a factor. BDF2 is stable up to 1 + √2.
    pub const STEP_GROWTH: f64 = 2.2;
    /// Steps of backward Euler from a discontinuity on. BDF2 looks two steps back, and would extrapolate across it.
    pub const FIRST_ORDER_STEPS: u8 = 3;
    /// A force that changes by more than this share from one frame to the next is a discontinuity. BDF2 would give it
    /// the wrong impulse.
    pub const ABRUPT_CHANGE: f64 = 0.5;
    /// Easy steps in a row after which the step may double. With fewer, it would swing between failing and passing.
    pub const EASY_STEPS_TO_GROW: u8 = 2;
    /// A last step below this share of the next says nothing about it, and the history starts afresh.
    pub const STALE_STEP: f64 = 1e-3;
    /// The first step is of first order, so it is only this share of the longest.
    pub const FIRST_STEP: f64 = 1.0 / 4.0;
    /// The same share after a very short frame, which leaves velocities that rounding has spoilt.
    pub const FIRST_STEP_AFTER_STALE: f64 = 1.0 / 16.0;
}

/// When nodes are added, moved and removed. Lengths are in nominal segments: the length that a section's segments
/// started with.
pub mod remeshing {
    /// A sliding node stops this far short of what it runs into, so that no segment has zero length.
    pub const SHORTEST_SEGMENT: f64 = 0.05;
    /// A segment next to a sliding node is merged with its neighbour below this length,
    pub const MERGE_BELOW: f64 = 0.45;
    /// and is split above this one. The two are more than a segment apart, so that neither undoes the other.
    pub const SPLIT_ABOVE: f64 = 1.55;
    /// A junction that passes is handed over when it is this close to a sheave or an edge, before it would be stopped,
    pub const PASSES_AT: f64 = 0.1;
    /// and is put this far beyond it, so that it does not go back at the least reversal.
    pub const PASSED_BY: f64 = 0.25;
    /// Places closer than this are the same place: a sliver would only make the system stiff.
    pub const SAME_PLACE: f64 = 1e-4;
    /// A node at which the rope turns by more than this is a corner, and moving it would change the shape, rad.
    pub const CORNER_ANGLE: f64 = 0.3;
    /// A merge may leave a segment with the energy of this acceleration over its own length, which no one sees, m/s².
    pub const HARMLESS_ACCELERATION: f64 = 0.1;
    /// A merge at a splice may also leave the bending energy of the tension over this much of a segment. A rope that is
    /// taut is then never held up by the little sag that it still has.
    pub const KINK_ENERGY: f64 = 0.01;
    /// A merge in a rope of sections may move its centre of mass by this share of its length, which is within what the
    /// guards against gaining energy tolerate.
    pub const HARMLESS_LIFT: f64 = 0.001;
    /// A section that makes up less than this share of a segment is left out of it. It is there only by rounding.
    pub const SLIVER: f64 = 1e-6;
}

/// How a rope goes round a sheave, a roller or an edge.
pub mod wrapping {
    /// A wrap swivels into the plane of the rope only if its two spans are farther than this from being in line with
    /// its centre, rad. Otherwise there is no such plane.
    pub const FLAT_PLANE: f64 = 1e-4;
    /// It follows that plane at once only if the sine of the angle is above this. Nearer to a straight line, a small move of
    /// the rope would swing it far round.
    pub const SURE_PLANE: f64 = 0.5;
    /// The plane goes through nodes that are at least this many radii from the centre, so that a fine rope's ripples do not turn it.
    pub const LEAD: f64 = 4.0;
    /// The least share of its length that a segment keeps when a wrap is moved along it, so that none vanishes.
    pub const LEAST_KEPT: f64 = 0.1;
    /// The most by which the nodes that replace a wrap stand off its circle, as a share of the rope's radius. Less would need
    /// more nodes.
    pub const UNWRAPPED_STANDOFF: f64 = 0.375;
    /// A rope that lacks less than this share of its length has enough.
    pub const NEGLIGIBLE_LENGTH: f64 = 1e-10;
    /// A joint between such nodes bends as if its segments were at least this share of a nominal one. A stiff rope that was
    /// held round a sharp edge would otherwise spring from it with energy that it was never given.
    pub const SHORTEST_JOINT: f64 = 0.5;
    /// When nodes are shown, one at which the rope is straight counts as one at which it turns by this much, rad.
    /// A bend in the air counts this share of one over a solid.
    pub const EVENNESS: f64 = 1e-4;
    /// The widest step in which a centre line follows an arc, rad. Its chords then lie within 1 % of the radius.
    pub const DRAWN_ANGLE: f64 = 0.25;
}

/// How what starts out of place is brought to where it belongs.
pub mod easing {
    /// The highest speed at which anything is moved out of the seabed, the ground or a solid, m/s.
    pub const FASTEST: f64 = 3.0;
    /// A buried node rises at its depth over this time, so that it slows as it comes out, s,
    pub const RISING_TIME: f64 = 0.1;
    /// plus this speed, so that it does come out, m/s.
    pub const SLOWEST: f64 = 0.1;
    /// The most that lifts a buried node, in its own weights. It beats drag, and is far from what a rope can bear.
    pub const BURIAL_LIFT: f64 = 10.0;
    /// For that, a kilogram weighs at least this much, so that it works without gravity, N.
    pub const LEAST_WEIGHT: f64 = 9.81;
    /// The lift aims this share of a segment above the floor, so that statics gets there in a few steps.
    pub const BURIAL_OVERSHOOT: f64 = 0.01;
    /// The highest acceleration with which a gap closes. It adds a fifth to the weight of what it lifts, m/s².
    pub const CLOSING_ACCELERATION: f64 = 2.0;
    /// A smaller gap is only rounding, m.
    pub const LEAST_GAP: f64 = 1e-9;
    /// Jumps that follow each other within this time are the host's way of moving something, and leave no gap, s.
    pub const DRIVEN_WITHIN: f64 = 0.1;
}

/// Where nodes start on a path that bends. Lengths are in nominal segments.
pub mod layout {
    /// A path that turns by less than this at a point is straight there, rad.
    pub const STRAIGHT: f64 = 1e-6;
    /// A slight turn between legs that are both this long is a corner. Between shorter ones it is part of a curve.
    pub const LONG_LEG: f64 = 1.5;
    /// Corners do not all get nodes if that leaves other segments longer than this.
    pub const LONGEST_SEGMENT: f64 = 3.0;
    /// A segment that passes farther than this from its path gets a node there, so that it goes round the same things.
    pub const FARTHEST_CUT: f64 = 0.15;
    /// How often that is tried, since each new node moves the others.
    pub const ROUNDS: usize = 6;
    /// A place this close to a corner is the corner, as when its distance is typed with few digits.
    pub const AT_CORNER: f64 = 2e-3;
    /// A node that turns this many times more than both its neighbours is a corner, however slight.
    pub const KINK: f64 = 4.0;
}

/// How a rope parts.
pub mod parting {
    /// A rope that has parted does not part again for this long, beyond the time that a stress wave takes to run along
    /// it and back, s. Its pieces first have to feel the break.
    pub const RESPITE: f64 = 0.1;
}

/// Figures that the force laws need and a description does not give.
pub mod laws {
    /// Past `max_stretch`, a rope is this many times stiffer. The strain then passes the limit by too little to see.
    pub const LIMIT_STIFFNESS: f64 = 1e5;
    /// The stiffness that a yielding joint keeps in the matrix, as a share of its elastic one, so that it stays definite.
    pub const YIELDED_STIFFNESS: f64 = 1e-3;
    /// The share of the bending damping that acts on twist. A segment has next to no inertia about its own axis, so a
    /// kinked rod would otherwise snap round faster than any step can follow.
    pub const TWIST_DAMPING: f64 = 0.01;
    /// The seabed's stiffness per kg of node, beyond that of a segment, 1/s². A node sinks a micrometre.
    pub const SEABED_STIFFNESS: f64 = 1e7;
    /// The most by which a rope's added mass across it may exceed its whole mass along it, as a factor. Morison's equation
    /// leaves out that the added mass turns with the rope, which would let one as light as foam gain speed without bound.
    pub const MOST_ANISOTROPY: f64 = 10.0;
    /// EI / GJ of a rod that is given no twist stiffness: that of a solid round bar with a Poisson ratio of 0.3.
    pub const BENDING_OVER_TWIST: f64 = 1.3;
}
