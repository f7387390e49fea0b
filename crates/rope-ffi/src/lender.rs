//! Names and arrays in C's layout, which a world keeps so that callers can point at them.

use std::any::Any;
use std::collections::BTreeMap;
use std::ffi::c_char;
use std::sync::PoisonError;

use ropewalk::World;

use crate::ids::RopewalkId;
use crate::mirror::Mirror;
use crate::pointer::In;
use crate::things::name_of;
use crate::world::RopewalkWorld;

/// All that a world has lent, by thing and field.
#[derive(Default)]
pub(crate) struct Loans {
    arrays: BTreeMap<(RopewalkId, &'static str), Box<dyn Any + Send>>,
    /// How many were left after the last sweep.
    swept: usize,
}

impl Loans {
    /// Drops what was lent for things that are gone, whenever the number of loans has doubled.
    fn sweep(&mut self, world: &World) {
        if self.arrays.len() > 2 * self.swept + 64 {
            self.arrays.retain(|&(id, _), _| id == 0 || name_of(world, id).is_ok());
            self.swept = self.arrays.len();
        }
    }
}

/// Lends the fields of one thing, or with id 0 those of the world itself.
#[derive(Clone, Copy)]
pub(crate) struct Lender<'a> {
    owner: Option<&'a RopewalkWorld>,
    id: RopewalkId,
}

impl<'a> Lender<'a> {
    /// For defaults, which point at nothing.
    pub(crate) const NONE: Self = Self { owner: None, id: 0 };

    pub(crate) fn new(owner: &'a RopewalkWorld, id: RopewalkId) -> Self {
        Self { owner: Some(owner), id }
    }

    pub(crate) fn world(self) -> Option<&'a World> {
        self.owner.map(|owner| &owner.world)
    }

    /// An earlier loan with the same contents stays where it is, so reading never invalidates what was read before.
    fn keep<T: PartialEq + Send + 'static>(self, key: &'static str, items: Vec<T>) -> In<T> {
        let Some(owner) = self.owner.filter(|_| !items.is_empty()) else { return In::NULL };
        let mut loans = owner.loans.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = loans.arrays.get(&(self.id, key)).and_then(|loan| loan.downcast_ref::<Vec<T>>());
        if let Some(earlier) = earlier.filter(|earlier| **earlier == items) {
            return In::lent(earlier.as_ptr());
        }
        loans.sweep(&owner.world);
        let pointer = items.as_ptr();
        loans.arrays.insert((self.id, key), Box::new(items));
        In::lent(pointer)
    }

    pub(crate) fn array<R, T: Mirror<R> + PartialEq + Send + 'static>(self, key: &'static str, items: &[R]) -> In<T> {
        self.keep(key, items.iter().map(|item| T::lend(item, key, self)).collect())
    }

    pub(crate) fn text(self, key: &'static str, bytes: &[u8]) -> In<c_char> {
        self.keep(key, terminated(bytes))
    }
}

/// Text with the zero byte that ends it in C.
pub(crate) fn terminated(bytes: &[u8]) -> Vec<c_char> {
    bytes.iter().map(|&byte| byte as c_char).chain([0]).collect()
}

#[cfg(test)]
mod tests {
    use ropewalk::ObstacleDef;
    use ropewalk::glam::DVec3;

    use super::*;

    #[test]
    fn loans_of_removed_things_do_not_pile_up_and_others_stay() {
        let mut owner = RopewalkWorld::from(World::new());
        let ball = ObstacleDef::sphere(DVec3::ZERO, 1.0);
        let kept = owner.world.add_obstacle(ball.clone()).unwrap().to_bits();
        Lender::new(&owner, kept).text("name", b"kept");
        for _ in 0..1000 {
            let id = owner.world.add_obstacle(ball.clone()).unwrap();
            Lender::new(&owner, id.to_bits()).text("name", b"passing");
            owner.world.remove_obstacle(id).unwrap();
        }
        let loans = owner.loans.lock().unwrap();
        assert!(loans.arrays.len() < 100 && loans.arrays.contains_key(&(kept, "name")));
    }
}
