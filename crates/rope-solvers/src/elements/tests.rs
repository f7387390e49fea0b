//! Each element's matrix against finite differences of its residual.
//!
//! Some elements leave out terms that grow with their torque or strain, to keep the matrix definite. They are tried
//! where those terms are small.

use approx::assert_abs_diff_eq;
use fearless_simd::Level;
use glam::DVec3;
use rope_core::def::{At, Bending, BodyDef, LoadDef, ObstacleDef, PinDef, RopeDef, SectionDef, Slide, Solver, Water};
use rope_core::laws::environment::{Environment, EnvironmentDef};
use rope_core::rope::{Carrier, Rope};
use rope_core::time::{Bdf2, Frame};

use super::{Elements, NewtonSystem, Outcome};
use crate::linalg::oracle::Dense;
use crate::model::{Body, CachedContact, Context, End, Island, Obstacle, TimeStep};

/// m or rad.
const NUDGE: f64 = 1e-8;
const STEP: f64 = 0.05;

#[derive(Default)]
struct Bench {
    environment: Environment,
    ropes: Vec<Rope>,
    bodies: Vec<Body>,
    obstacles: Vec<Option<Obstacle>>,
    junctions: Vec<[End; 2]>,
    contacts: Vec<CachedContact>,
}

impl Bench {
    fn of(def: RopeDef) -> Self {
        Self { ropes: vec![Rope::new(&def, &Environment::default()).unwrap()], ..Self::default() }
    }

    fn in_water(mut self, water: Water) -> Self {
        self.environment = Environment::new(EnvironmentDef { water: Some(water), ..self.environment.def() }).unwrap();
        self
    }

    /// The system of a step that has moved one unknown by `size`. Also the contacts that it would end with, and how
    /// many of its blocks are vectors.
    fn assemble(&self, unknown: usize, size: f64) -> (Dense, Vec<CachedContact>, usize) {
        let mut island = Island {
            ropes: (0..).zip(self.ropes.iter().cloned().map(Box::new)).collect(),
            bodies: (0..).zip(self.bodies.iter().cloned().map(Box::new)).collect(),
            junctions: self.junctions.clone(),
            ..Island::default()
        };
        let (frame, solver) = (Frame { start: 0.0, length: STEP }, &Solver::default());
        let (environment, obstacles, cached_contacts) = (&self.environment, &self.obstacles, &self.contacts);
        let (window, level) = (Some([0.0, STEP]), Level::baseline());
        let context = &Context { environment, solver, obstacles, cached_contacts, frame, window, reaches: &[], level };
        let bdf2 = Bdf2::backward_euler(STEP);
        let step = &TimeStep { bdf2, statics: false, first: true, frame, elapsed: 0.0, end: STEP, longest: STEP };
        let (mut all, system, island) = (Elements::default(), &mut NewtonSystem::default(), &mut island);
        let mut elements = all.all();
        system.begin(island, context, step);
        elements.iter_mut().for_each(|element| element.predict(island, context, step, system).unwrap());
        system.increment[unknown / 3][unknown % 3] += size;
        system.propose_guesses(island);
        elements.iter_mut().for_each(|element| element.detect(island, context, step, system).unwrap());
        system.advance(1.0);
        for element in &mut elements {
            element.follow(island, context, step, system, 1.0);
        }
        system.clear(true);
        elements.iter_mut().for_each(|element| element.assemble(island, context, step, system));
        let dense = system.matrix.to_dense();
        elements.iter_mut().for_each(|element| element.commit(island, context, step, system, &mut Outcome::default()));
        (dense, std::mem::take(&mut island.cached_contacts), system.body(self.bodies.len()))
    }

    /// Checks every entry of the matrix, to within `tolerance` of the diagonal entries in its row and column.
    fn check(&self, tolerance: f64) {
        let (Dense { matrix, .. }, _, vectors) = self.assemble(0, 0.0);
        let unknowns = (0..matrix.nrows()).filter(|unknown| unknown / 3 < vectors || unknown % 3 == 0);
        for column in unknowns.clone() {
            let [less, more] = [-NUDGE, NUDGE].map(|size| self.assemble(column, size).0.right);
            for row in unknowns.clone() {
                let scale = (matrix[(row, row)] * matrix[(column, column)]).sqrt();
                let measured = (less[row] - more[row]) / (2.0 * NUDGE);
                assert_abs_diff_eq!(matrix[(row, column)], measured, epsilon = tolerance * scale);
            }
        }
    }
}

const ALONG: DVec3 = DVec3::new(0.8, 0.0, 0.6);

fn rope(path: &[DVec3], segments: usize) -> RopeDef {
    RopeDef::new(path.iter().copied(), 0.02).segments(segments).mass_per_length(0.01).axial_stiffness(300.0)
}

fn straight() -> RopeDef {
    rope(&[DVec3::ZERO, ALONG], 4)
}

#[test]
fn stretch() {
    let path = [DVec3::ZERO, DVec3::new(1.0, 0.2, 0.0), DVec3::new(1.2, 1.0, 0.5)];
    let sections = [SectionDef::new(0.6).segments(2), SectionDef::new(0.9).segments(2).axial_stiffness(700.0)];
    Bench::of(rope(&path, 1).length(1.5).sections(&sections).axial_damping(2.0).relative_damping(0.5)).check(1e-5);
}

#[test]
fn bend() {
    for kind in [Bending::Angle, Bending::Flexion] {
        Bench::of(straight().bending(kind).bending_stiffness(2.0).bending_damping(0.1).flexion_damping(1.0))
            .check(1e-5);
    }
}

#[test]
fn water_and_seabed() {
    let water = Water::default().level(1.0).depth(1.0 - 1e-6).current(DVec3::new(1.0, 0.0, -2.0));
    // The matrix leaves out how drag changes as the rope turns.
    Bench::of(straight().axial_drag(0.5).length(0.9)).in_water(water).check(0.1);
}

#[test]
fn rod_and_clamp() {
    let mut bench = Bench::of(straight().bending_stiffness(2.0).twist_stiffness(0.7).bending_damping(0.1));
    bench.ropes[0].add_pin(0, &PinDef::new("", 0.5).clamp(true), 0.0, Carrier::World).unwrap();
    bench.check(1e-5);
}

#[test]
fn body() {
    let def =
        BodyDef::cuboid(DVec3::ZERO, DVec3::new(1.0, 2.0, 3.0), 500.0).rotation(rope_core::math::turn::exp(ALONG));
    let bench = Bench { bodies: vec![Body::new(&def).unwrap()], ..Bench::default() };
    bench.check(1e-5);
    // The matrix leaves out how buoyancy's arms turn.
    bench.in_water(Water::default().level(9.0)).check(0.02);
}

#[test]
fn attachments() {
    let mut bench = Bench::of(straight().collide(false));
    bench.ropes.push(Rope::new(&rope(&[ALONG, DVec3::ONE], 2).collide(false), &bench.environment).unwrap());
    bench.junctions.push([End { rope: 0, last: true }, End { rope: 1, last: false }]);
    let body = Body::new(&BodyDef::shapeless(DVec3::new(0.1, 0.2, -0.3), 2.0, DVec3::ONE)).unwrap();
    let carrier = Carrier::Body(0, body.pose);
    bench.ropes[0].add_pin(0, &PinDef::new("", At::Start), 0.0, carrier).unwrap();
    bench.bodies.push(body);
    bench.check(1e-5);
}

#[test]
fn sliding_nodes() {
    let mut bench = Bench::of(rope(&[DVec3::ZERO, DVec3::X, DVec3::X + ALONG], 4).length(1.9999).axial_stiffness(1e5));
    bench.ropes[0].add_pin(0, &PinDef::new("", 0.99995).sheave(true), 0.0, Carrier::World).unwrap();
    bench.ropes[0].add_load(0, &LoadDef::new("", 0.499975, 0.1).slide(Slide::Free)).unwrap();
    bench.check(1e-3);
}

#[test]
fn contact_and_friction() {
    let mut bench = Bench::of(straight().length(0.9));
    bench.obstacles.push(Obstacle::new(&ObstacleDef::plane(DVec3::Y * -0.00995, DVec3::Y), 0.0).ok());
    bench.check(1e-5);
    // With a normal force from the last step, friction holds each node.
    bench.contacts = bench.assemble(0, 0.0).1;
    assert_eq!(bench.contacts.len(), 5);
    bench.contacts.iter_mut().for_each(|contact| contact.force = DVec3::Y * 0.02);
    bench.check(1e-5);
}
