//! Setting a rope's state, and stepping copies of a world together.

use ropewalk::glam::DVec3;
use ropewalk::{At, Batch, PinDef, World};

use crate::dice::Dice;
use crate::kit::*;

#[test]
fn a_rope_that_is_put_somewhere_and_thrown_flies_as_a_stone_does() {
    for twist in [0.0, 0.01] {
        let mut world = World::new();
        let rope =
            world.add_rope(cable([DVec3::ZERO, DVec3::X], 10).bending_stiffness(0.01).twist_stiffness(twist)).unwrap();
        run(&mut world, 0.5);
        let line: Vec<DVec3> = (0..11).map(|node| v(3.0, 2.0, f64::from(node) / 10.0)).collect();
        world.set_rope_state(rope, Some(&line), Some(&[v(1.0, 4.0, 0.0); 11])).unwrap();
        assert_eq!(nodes(&world, rope), line);
        run(&mut world, 1.0);
        assert_below(tip(&world, rope).distance(v(4.0, 6.0 - G / 2.0, 1.0)), 1e-3);
    }
}

#[test]
fn a_state_of_the_wrong_size_or_with_nan_changes_nothing() {
    let mut world = World::new();
    let rope = world.add_rope(cable([DVec3::ZERO, DVec3::X], 2)).unwrap();
    let (before, good) = (world.checksum().unwrap(), [DVec3::X, DVec3::Y, DVec3::Z]);
    for (positions, velocities) in [(&good[..2], &good), (&good, &[DVec3::NAN; 3]), (&[DVec3::X; 3], &good)] {
        world.set_rope_state(rope, Some(positions), Some(velocities)).unwrap_err();
        assert_eq!(world.checksum().unwrap(), before);
    }
}

#[test]
fn the_copies_in_a_batch_go_on_to_the_bit_as_single_worlds_do() {
    let (mut world, mut dice) = (World::new(), Dice(1));
    let rope = world.add_rope(cable([DVec3::ZERO, DVec3::X], 12).bending_stiffness(0.01)).unwrap();
    let hand = world.add_pin(PinDef::new(rope, At::Start).max_force(20.0)).unwrap();
    let mut singles = vec![world.clone(); 7];
    world.set_threads(3).unwrap();
    let mut batch = Batch::new(&world, 7).unwrap();
    for frame in 0..40 {
        let targets: Vec<DVec3> = singles.iter().map(|_| dice.vector() * 0.02).collect();
        batch.move_pin(hand, &targets).unwrap();
        batch.step(DT).unwrap();
        for (single, target) in singles.iter_mut().zip(targets) {
            single.move_pin(hand, target).unwrap();
            single.step(DT).unwrap();
        }
        if frame == 20 {
            batch.reset(&[2], None).unwrap();
            singles[2] = world.clone();
        }
    }
    batch.move_pin(hand, &[DVec3::X; 6]).unwrap_err();
    batch.reset(&[0, 7], None).unwrap_err();
    batch
        .worlds()
        .iter()
        .zip(&singles)
        .for_each(|(copy, single)| assert_eq!(copy.checksum().unwrap(), single.checksum().unwrap()));
}
